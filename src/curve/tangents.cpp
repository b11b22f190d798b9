#include "curve/tangents.h"

#include <algorithm>

#include <Eigen/Geometry>

#include "curve/bspline_pieces.h"
#include "curve/enclosure_algebra.h"
#include "fcl_curves/curves/bezier.h"
#include "math/require.h"

namespace fcl_curves::detail {

namespace {

double greatestMagnitude(const std::vector<Eigen::Vector3d>& points) {
  double greatest = 0;
  for (const Eigen::Vector3d& point : points) greatest = std::max(greatest, magnitude(point));
  return greatest;
}

std::vector<double> binomialRow(int n) {
  std::vector<double> row{1};
  for (int k = 0; k < n; ++k) row.push_back(row.back() * (n - k) / (k + 1));
  return row;
}

}  // namespace

std::vector<Tangent> tangentsOf(const Curve& curve) {
  if (const auto* known = dynamic_cast<const HasTangents*>(&curve)) return known->tangents();
  if (const auto* bezier = dynamic_cast<const Bezier*>(&curve)) {
    const std::vector<Eigen::Vector3d>& points = bezier->controlPoints();
    return {bezierTangent({0, 1}, points.data(), static_cast<int>(points.size()) - 1, 0)};
  }
  if (const auto* spline = dynamic_cast<const BSpline*>(&curve)) {
    return tangentsOf(BSplinePieces::of(*spline));
  }
  refuse("RigidMotion",
         "a formula, a link's point or a curve class of your own has no proven bound on its "
         "direction; give the yaw instead");
}

// A power u^k has the Bernstein coefficients C(i, k) / C(n, k).
std::vector<Eigen::Vector3d> bernsteinOfPowers(const std::vector<Eigen::Vector3d>& powers) {
  const int degree = static_cast<int>(powers.size()) - 1;
  std::vector<Eigen::Vector3d> points(powers.size(), powers[0]);
  for (int i = 1; i <= degree; ++i) {
    double share = 1;
    for (int k = 1; k <= i; ++k) {
      share *= static_cast<double>(i - k + 1) / (degree - k + 1);
      points[i] += share * powers[k];
    }
  }
  return points;
}

// The differences of the control points are the derivative over the degree n. By Markov's
// inequality, a polynomial within e of zero on [0, 1] has a slope of at most 2 n^2 e.
Tangent bezierTangent(Interval span, const Eigen::Vector3d* points, int degree, double error) {
  Tangent tangent{span, {}};
  for (int i = 0; i < degree; ++i) tangent.direction.emplace_back(points[i + 1] - points[i]);
  if (degree == 0) tangent.direction = {Eigen::Vector3d::Zero()};
  tangent.error = 2 * degree * error + kEps * greatestMagnitude(tangent.direction);
  return tangent;
}

// (N / w)' has the direction of N' w - N w'. With H_i = (N_i, w_i), that is the sum over i < j of
// (j - i) C(n, i) C(n, j) (w_i N_j - w_j N_i) u^(i + j - 1) (1 - u)^(2 n - 1 - i - j).
Tangent rationalTangent(Interval span, const Eigen::Vector4d* points, int degree, double error,
                        double weight_error) {
  const int order = std::max(2 * degree - 1, 1);
  Tangent tangent{span, std::vector<Eigen::Vector3d>(order, Eigen::Vector3d::Zero())};
  std::vector<double> errors(order);
  const std::vector<double> own = binomialRow(degree);
  const std::vector<double> product = binomialRow(order - 1);
  const double relative = weight_error + 8 * kEps * (degree + 1);
  for (int j = 1; j <= degree; ++j) {
    for (int i = 0; i < j; ++i) {
      const double factor = (j - i) * (own[i] / product[i + j - 1]) * own[j];
      const Eigen::Vector3d later = points[i].w() * points[j].head<3>();
      const Eigen::Vector3d earlier = points[j].w() * points[i].head<3>();
      tangent.direction[i + j - 1] += factor * (later - earlier);
      errors[i + j - 1] += factor * (2 * error * points[i].w() * points[j].w() +
                                     relative * (magnitude(later) + magnitude(earlier)));
    }
  }
  tangent.error = *std::max_element(errors.begin(), errors.end());
  return tangent;
}

// De Casteljau's algorithm, from either end. Rounding: each level errs by 2 kEps of the greatest
// coefficient, and each end of `u` by 2 kEps, where the slope is at most 2 n times that greatest.
Tangent partOf(Tangent whole, Interval u, Interval span) {
  std::vector<Eigen::Vector3d>& points = whole.direction;
  const std::size_t count = points.size();
  const double angle = std::abs(whole.turn) + std::abs(whole.sharpness);
  whole.error += kEps * greatestMagnitude(points) * (12 * static_cast<double>(count) + 8 * angle);
  const double share = u.upper > 0 ? u.lower / u.upper : 0;
  for (std::size_t level = 1; level < count; ++level) {
    for (std::size_t i = count - 1; i >= level; --i) {
      points[i] = (1 - u.upper) * points[i - 1] + u.upper * points[i];
    }
  }
  for (std::size_t level = 1; level < count; ++level) {
    for (std::size_t i = 0; i + level < count; ++i) {
      points[i] = (1 - share) * points[i] + share * points[i + 1];
    }
  }
  if (angle > 0) {
    const double before = u.lower * (whole.turn + 0.5 * whole.sharpness * u.lower);
    points[0] = Eigen::AngleAxisd(before, Eigen::Vector3d::UnitZ()) * points[0];
    whole.turn = (whole.turn + whole.sharpness * u.lower) * u.width();
    whole.sharpness *= square(u.width());
  }
  whole.span = span;
  return whole;
}

std::vector<Tangent> tangentsWithin(const std::vector<Tangent>& tangents, Interval span) {
  std::vector<Tangent> parts;
  for (const Tangent& tangent : tangents) {
    const Interval own = tangent.span;
    const Interval common{std::max(own.lower, span.lower), std::min(own.upper, span.upper)};
    if (common.width() < 0 || (common.width() == 0 && span.width() > 0)) continue;
    if (span.width() == 0) parts.clear();
    const auto share = [&](double t) {
      return own.width() > 0 ? (t - own.lower) / own.width() : 0;
    };
    parts.push_back(partOf(tangent, {share(common.lower), share(common.upper)}, common));
  }
  return parts;
}

// A turned direction lies in the plane z = 0. A map that is within d of one that keeps angles
// there, with or without a mirror, changes it by at most 2 d more than that one does.
Tangent mappedTangent(Tangent tangent, const Eigen::Matrix3d& linear) {
  const double stretch = largestStretch(linear);
  const double size = greatestMagnitude(tangent.direction);
  tangent.error = stretch * (tangent.error + 4 * kEps * size);
  for (Eigen::Vector3d& point : tangent.direction) point = linear * point;
  if (tangent.turn == 0 && tangent.sharpness == 0) return tangent;

  const double sense = linear.topLeftCorner<2, 2>().determinant() < 0 ? -1 : 1;
  const double off = std::abs(linear(0, 0) - sense * linear(1, 1)) +
                     std::abs(linear(1, 0) + sense * linear(0, 1)) +
                     linear.bottomLeftCorner<1, 2>().cwiseAbs().sum();
  if (off > 64 * kEps * stretch) {
    refuse("RigidMotion",
           "a tilted, sheared or unevenly scaled image of a clothoid, Dubins or Reeds-Shepp path "
           "has no proven bound on its direction; give the yaw instead");
  }
  tangent.error += 2 * off * size;
  tangent.turn *= sense;
  tangent.sharpness *= sense;
  return tangent;
}

}  // namespace fcl_curves::detail
