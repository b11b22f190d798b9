#include "curve/piecewise_bezier.h"

#include "curve/bernstein.h"
#include "math/rounding.h"

namespace fcl_curves::detail {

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

}  // namespace fcl_curves::detail
