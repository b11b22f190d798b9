#include "curve/piecewise_bezier.h"

#include "curve/bernstein.h"
#include "curve/domain.h"
#include "fcl_curves/curves/combinations.h"
#include "math/require.h"

namespace fcl_curves::detail {

BezierPieces::BezierPieces(std::string_view who, std::size_t piece_count, int piece_degree,
                           double start)
    : degree(piece_degree) {
  requireSize(who, piece_count, degree);
  breaks.reserve(piece_count + 1);
  points.reserve(piece_count * (degree + 1));
  errors.reserve(piece_count);
  breaks.push_back(start);
}

std::shared_ptr<const Curve> BezierPieces::toCurve(std::string_view who) && {
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t piece = i / (degree + 1);
    if (isFinite(points[i]) && isFinite(errors[piece])) continue;
    refuse(who, "the curve is not finite (at most 1e50 in magnitude) between t = " +
                    toText(breaks[piece]) + " and " + toText(breaks[piece + 1]));
  }
  return std::make_shared<PiecewiseBezier>(std::move(breaks), degree, std::move(points),
                                           std::move(errors));
}

std::shared_ptr<const Curve> makeHover(const Eigen::Vector3d& point, double t, double error) {
  const std::vector<double> breaks = {std::min(t, -1.0), std::max(t, 1.0)};
  return makeSubCurve(
      std::make_shared<PiecewiseBezier>(breaks, 0, std::vector{point}, std::vector{error}), {t, t});
}

PiecewiseBezier::PiecewiseBezier(std::vector<double> breaks, int degree,
                                 std::vector<Eigen::Vector3d> points, std::vector<double> errors)
    : Piecewise(std::move(breaks)),
      degree_(degree),
      points_(std::move(points)),
      errors_(std::move(errors)) {}

Eigen::Vector3d PiecewiseBezier::piecePoint(std::size_t piece, double u) const {
  return bernsteinPoint(pointsOf(piece), degree_, u);
}

Eigen::Vector3d PiecewiseBezier::pieceDerivative(std::size_t piece, double u) const {
  return bernsteinDerivative(pointsOf(piece), degree_, u);
}

// By Markov's inequality, a polynomial within e of zero on [0, 1] has a slope of at most 2 n^2 e.
double PiecewiseBezier::pieceSquaredSpeedIntegral(std::size_t piece, Interval u) const {
  const double slope_error = 2 * square(degree_) * errors_[piece];
  return square(std::sqrt(bernsteinSquaredSpeedIntegral(pointsOf(piece), degree_, u)) +
                std::sqrt(u.width()) * slope_error) *
         (1 + 4 * kEps);
}

Enclosure PiecewiseBezier::enclosePiece(std::size_t piece, Interval u) const {
  Enclosure arc = encloseBernstein(pointsOf(piece), degree_, u);
  arc.error += errors_[piece];
  return arc;
}

Tangent PiecewiseBezier::pieceTangent(std::size_t piece) const {
  return bezierTangent(spanOf(piece), pointsOf(piece), degree_, errors_[piece]);
}

double PiecewiseBezier::pieceJerk(std::size_t piece, Interval u) const {
  return bernsteinJerk(pointsOf(piece), degree_, u);
}

}  // namespace fcl_curves::detail
