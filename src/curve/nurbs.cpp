#include "fcl_curves/curves/nurbs.h"

#include <algorithm>

#include <boost/container/small_vector.hpp>

#include "curve/de_casteljau.h"
#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/knots.h"
#include "curve/piecewise.h"
#include "math/require.h"

namespace fcl_curves {
namespace {

using detail::interpolate;
using detail::kEps;
using detail::restrictTo;
using detail::square;

// Control points (w P, w) of a rational Bezier arc N / w, relative to the piece's origin.
using Homogeneous = boost::container::small_vector<Eigen::Vector4d, 8>;

Eigen::Vector3d project(const Eigen::Vector4d& point) { return point.head<3>() / point.w(); }

// How an arc leaves its chord c(s). The difference is E / w, where E = N - w c is a polynomial of
// degree n + 1 that vanishes at both ends. Everything here is divided by the least weight.
struct Departure {
  Eigen::Vector3d start;
  Eigen::Vector3d end;
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();  // At least the integral of E' E'^T.
  double weight_ratio = 1;                           // The largest weight.

  // The spread is the mean over the control points of E', by Jensen's inequality. Rounding: each
  // control point of E errs by at most 8 kEps weight_ratio times the piece's extent, which the
  // caller adds; the sums' own rounding goes on the diagonal.
  explicit Departure(const Homogeneous& polygon)
      : start(project(polygon.front())), end(project(polygon.back())) {
    const auto [lightest, heaviest] = std::minmax_element(
        polygon.begin(), polygon.end(), [](const auto& a, const auto& b) { return a.w() < b.w(); });
    weight_ratio = heaviest->w() / lightest->w();
    const auto from = [&](std::size_t i, const Eigen::Vector3d& point) -> Eigen::Vector3d {
      return polygon[i].head<3>() - polygon[i].w() * point;
    };
    const auto order = static_cast<double>(polygon.size());
    Eigen::Vector3d before = Eigen::Vector3d::Zero();
    for (std::size_t i = 1; i <= polygon.size(); ++i) {
      // n + 1 times control point i of E.
      Eigen::Vector3d scaled = Eigen::Vector3d::Zero();
      const auto share = static_cast<double>(i);
      if (i < polygon.size()) scaled = (order - share) * from(i, start) + share * from(i - 1, end);
      const Eigen::Vector3d slope = (scaled - before) / lightest->w();
      spread += slope * slope.transpose();
      before = scaled;
    }
    spread /= order;
    spread.diagonal() *= 1 + 2 * (order + 4) * kEps;
  }
};

class Nurbs final : public detail::Piecewise {
 public:
  struct Piece {
    Eigen::Vector3d origin;
    double extent = 0;       // Of the B-spline's control points, from the origin.
    double weight_drop = 0;  // The largest ratio of a weight to the next.
  };

  Nurbs(std::vector<double> breaks, int degree, std::vector<Piece> pieces,
        std::vector<Eigen::Vector4d> points)
      : Piecewise(std::move(breaks)),
        degree_(degree),
        pieces_(std::move(pieces)),
        points_(std::move(points)) {}

 private:
  Homogeneous polygonOf(std::size_t piece) const {
    const Eigen::Vector4d* const first = &points_[piece * (degree_ + 1)];
    return {first, first + degree_ + 1};
  }

  Eigen::Vector3d piecePoint(std::size_t piece, double u) const override {
    Homogeneous polygon = polygonOf(piece);
    for (int count = degree_; count > 0; --count) interpolate(polygon, count, u);
    return pieces_[piece].origin + project(polygon[0]);
  }

  Eigen::Vector3d pieceDerivative(std::size_t piece, double u) const override {
    if (degree_ == 0) return Eigen::Vector3d::Zero();
    Homogeneous polygon = polygonOf(piece);
    for (int count = degree_; count > 1; --count) interpolate(polygon, count, u);
    const double weight = (1 - u) * polygon[0].w() + u * polygon[1].w();
    return degree_ * (polygon[0].w() / weight) * (polygon[1].w() / weight) *
           (project(polygon[1]) - project(polygon[0]));
  }

  // Knot insertion and restriction leave N / M and w with errors of (8 n + 1) kEps w at most, for
  // the extent M. That moves a point by twice as much times M; Departure adds 8 kEps M.
  double polygonError(std::size_t piece) const {
    return (16 * degree_ + 12) * kEps * pieces_[piece].extent;
  }

  // The span's ends have relative errors below 3 kEps, and u |psi'| is at most 2 M n (1 + k), where
  // k is the lesser of the weights' largest drop and 1 / (1 - u).
  Enclosure enclosePiece(std::size_t piece, Interval u) const override {
    const Piece& whole = pieces_[piece];
    Homogeneous polygon = polygonOf(piece);
    restrictTo(polygon, u);
    const Departure departure(polygon);
    const double k = 1 / std::max(1 / whole.weight_drop, 1 - u.upper - 4 * kEps);
    Enclosure arc{whole.origin + departure.start, whole.origin + departure.end, departure.spread,
                  polygonError(piece) + 6 * degree_ * (1 + k) * kEps * whole.extent +
                      0.5 * kEps * detail::magnitude(whole.origin),
                  8 * kEps * whole.extent * (departure.weight_ratio - 1)};
    if (departure.weight_ratio > 4) {
      // The arc and its chord both lie in the hull of the control points.
      double reach = 0;
      for (const Eigen::Vector4d& point : polygon) {
        reach = std::max({reach, (project(point) - departure.start).norm(),
                          (project(point) - departure.end).norm()});
      }
      if (4 * reach < detail::deviation(arc)) {
        arc.spread.setZero();
        arc.slack = reach * (1 + 4 * kEps);
      }
    }
    return arc;
  }

  // On the span's clock psi' - chord = E' / w - E w' / w^2, where |E| is at most half the root of
  // the spread's trace and |w'| at most n times the weights' range. Spans are halved until that
  // range and the spread are small. Errors e in the control points change a slope by at most 8 n e
  // weight_ratio.
  double pieceSquaredSpeedIntegral(std::size_t piece, Interval u) const override {
    if (u.width() == 0) return 0;
    Homogeneous polygon = polygonOf(piece);
    restrictTo(polygon, {u.lower * (1 - 2 * kEps), u.upper});
    const Departure departure(polygon);
    const double range = degree_ * (departure.weight_ratio - 1);
    const double chord = (departure.end - departure.start).squaredNorm();
    if ((departure.weight_ratio > 1.1 && u.width() > 16 * kEps) ||
        (departure.spread.trace() > 1e-3 * chord && u.width() > 1.0 / 64)) {
      return (pieceSquaredSpeedIntegral(piece, {u.lower, u.middle()}) +
              pieceSquaredSpeedIntegral(piece, {u.middle(), u.upper})) *
             (1 + kEps);
    }
    const double length = std::sqrt(chord + departure.spread.trace() * square(1 + 0.5 * range));
    const double rounding = 8 * (degree_ + 1) * polygonError(piece) * departure.weight_ratio;
    return square(length + rounding * (1 + range)) / u.width() * (1 + 16 * kEps);
  }

  detail::Tangent pieceTangent(std::size_t piece) const override {
    return detail::rationalTangent(spanOf(piece), &points_[piece * (degree_ + 1)], degree_,
                                   polygonError(piece), (8 * degree_ + 1) * kEps);
  }

  // The enclosure's error covers the distance to the curve of the restricted polygon.
  double pieceJerk(std::size_t piece, Interval u) const override {
    Homogeneous polygon = polygonOf(piece);
    restrictTo(polygon, u);
    return detail::rationalJerk(polygon.data(), degree_);
  }

  int degree_;
  std::vector<Piece> pieces_;
  std::vector<Eigen::Vector4d> points_;
};

// Checks the weights, and returns the power of two that brings them near 1.
int weightExponent(std::string_view who, const std::vector<double>& weights) {
  detail::requireFinite(who, "weight", weights);
  const auto [lightest, heaviest] = std::minmax_element(weights.begin(), weights.end());
  const std::string name = "weight " + std::to_string(lightest - weights.begin());
  detail::requirePositive(who, name, *lightest);
  if (*heaviest > 1e12 * *lightest) {
    detail::refuseValue(who, name, *lightest,
                        "at least 1e-12 times the largest, " + detail::toText(*heaviest));
  }
  return -std::ilogb(*heaviest);
}

}  // namespace

std::shared_ptr<const Curve> makeNurbs(int degree,
                                       const std::vector<Eigen::Vector3d>& control_points,
                                       const std::vector<double>& knots,
                                       const std::vector<double>& weights) {
  constexpr std::string_view kWho = "makeNurbs";
  detail::requireKnots(kWho, degree, control_points.size(), knots);
  detail::requireFinite(kWho, "control point", control_points);
  detail::requireOnePerPoint(kWho, "weights", weights.size(), control_points.size());
  const int exponent = weightExponent(kWho, weights);

  std::vector<double> breaks{knots[degree]};
  std::vector<Nurbs::Piece> pieces;
  std::vector<Eigen::Vector4d> points;
  for (std::size_t span = degree; span < control_points.size(); ++span) {
    if (knots[span] == knots[span + 1]) continue;
    Nurbs::Piece piece{control_points[span - degree], 0, 1};
    for (std::size_t i = span - degree; i <= span; ++i) {
      const Eigen::Vector3d point = control_points[i] - piece.origin;
      piece.extent = std::max(piece.extent, point.norm());
      points.emplace_back(std::ldexp(weights[i], exponent) *
                          Eigen::Vector4d(point.x(), point.y(), point.z(), 1));
    }
    Eigen::Vector4d* const polygon = &points[points.size() - degree - 1];
    detail::toBezierPiece(degree, knots, span, polygon);
    for (int i = 0; i < degree; ++i) {
      piece.weight_drop = std::max(piece.weight_drop, polygon[i].w() / polygon[i + 1].w());
    }
    pieces.push_back(piece);
    breaks.push_back(knots[span + 1]);
  }
  return std::make_shared<Nurbs>(std::move(breaks), degree, std::move(pieces), std::move(points));
}

}  // namespace fcl_curves
