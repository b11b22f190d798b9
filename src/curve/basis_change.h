#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "curve/piecewise_bezier.h"
#include "math/ball.h"
#include "math/rounding.h"

// From other polynomial bases to Bezier pieces, in ball arithmetic, so that every rounding is
// accounted for. A piece's own clock u runs from 0 to 1.

namespace fcl_curves::detail {

/// The highest degree of the families that need a change of basis.
inline constexpr std::size_t kMaxSeriesDegree = 100;

/// The coefficients of one coordinate, and of all three.
template <typename Real>
using Coefficients = std::vector<Ball<Real>>;
template <typename Real>
using BallPolygon = std::array<Coefficients<Real>, 3>;

/// One step of a basis with p_0 = 1 and p_(k+1) = L_k p_k - lag_k p_(k-1). The power, Newton,
/// Legendre and Chebyshev bases all have this form.
template <typename Real>
struct BasisStep {
  Ball<Real> at_start;  ///< The linear function L_k at u = 0.
  Ball<Real> at_end;    ///< L_k at u = 1.
  Ball<Real> lag;
};

/// Multiplies by a linear function, in the basis u^i (1 - u)^(n - i).
template <typename Real>
void multiplyByLinear(Coefficients<Real>& p, const BasisStep<Real>& linear) {
  p.push_back(linear.at_end * p.back());
  for (std::size_t i = p.size() - 2; i > 0; --i) {
    p[i] = linear.at_start * p[i] + linear.at_end * p[i - 1];
  }
  p[0] = linear.at_start * p[0];
}

/// Multiplies by u + (1 - u), in the same basis.
template <typename Real>
void raiseDegree(Coefficients<Real>& p) {
  p.push_back(p.back());
  for (std::size_t i = p.size() - 2; i > 0; --i) p[i] = p[i] + p[i - 1];
}

/// The Bernstein coefficients of the sum of series[k] p_k, by Clenshaw's recurrence on polynomials.
/// There is one step less than there are terms.
template <typename Real>
Coefficients<Real> toBernstein(const Coefficients<Real>& series,
                               const std::vector<BasisStep<Real>>& steps) {
  Coefficients<Real> sum = {series.back()};
  Coefficients<Real> binomials = {1.0};
  Coefficients<Real> before;
  sum.reserve(series.size());
  binomials.reserve(series.size());
  const bool lags = !steps.empty() && steps.back().lag.value != 0;
  for (std::size_t k = steps.size(); k-- > 0;) {
    Coefficients<Real> older = std::exchange(before, lags ? sum : Coefficients<Real>());
    multiplyByLinear(sum, steps[k]);
    raiseDegree(binomials);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = sum[i] + series[k] * binomials[i];
    if (older.empty()) continue;
    raiseDegree(older);
    raiseDegree(older);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = sum[i] - steps[k + 1].lag * older[i];
  }
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = sum[i] / binomials[i];
  return sum;
}

/// Control points rounded to doubles.
struct RoundedPolygon {
  std::vector<Eigen::Vector3d> points;
  double radius = 0;  ///< The largest radius before rounding.
  double extent = 0;  ///< The largest distance from the first point.

  template <typename Real>
  explicit RoundedPolygon(const BallPolygon<Real>& polygon) : points(polygon[0].size()) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      long double sum = 0;
      for (int axis = 0; axis < 3; ++axis) {
        points[i][axis] = static_cast<double>(polygon[axis][i].value);
        sum += polygon[axis][i].radius;
      }
      radius = std::max(radius, sum <= kHuge ? static_cast<double>(sum) : kInfinity);
      extent = std::max(extent, magnitude(points[i] - points[0]));
    }
  }

  /// The basis is a convex combination, so the curve errs no more than its worst control point.
  double error() const { return 1.001 * radius + 0.501 * kEps * (magnitude(points[0]) + extent); }

  /// Whether the precision sufficed: the radius is no more than the search's own rounding.
  bool isAccurate(double size) const {
    return radius <= kEps * (static_cast<double>(points.size()) * size + magnitude(points[0]));
  }
};

/// Appends `polygon` as the piece or pieces up to the parameter `end`, and returns whether the
/// precision of Real sufficed.
///
/// The control points of degree n can be 2^n times the size of their curve, and rounding grows with
/// them. Such a polygon is halved until it is no longer far larger than `size`, the longest chord
/// seen so far.
template <typename Real>
bool appendPiece(BezierPieces& pieces, BallPolygon<Real> polygon, double end, double& size,
                 int depth = 0) {
  constexpr int kMaxWellConditioned = 9;
  constexpr int kMaxDepth = 10;
  const RoundedPolygon rounded(polygon);
  const Interval span{pieces.breaks.back(), end};
  const double middle = span.middle();
  size = std::max(size, magnitude(rounded.points.back() - rounded.points.front()));
  if (pieces.degree <= kMaxWellConditioned || pieces.degree * rounded.extent <= 200 * size ||
      depth == kMaxDepth || middle == span.lower || middle == span.upper) {
    pieces.breaks.push_back(end);
    pieces.points.insert(pieces.points.end(), rounded.points.begin(), rounded.points.end());
    pieces.errors.push_back(rounded.error());
    return rounded.isAccurate(std::max(size, rounded.extent));
  }

  // De Casteljau's algorithm, at the exact place of the rounded middle.
  const Ball<Real> share = (Ball<Real>(middle) - span.lower) / (Ball<Real>(end) - span.lower);
  const Ball<Real> rest = 1.0 - share;
  BallPolygon<Real> left;
  for (int axis = 0; axis < 3; ++axis) {
    Coefficients<Real>& p = polygon[axis];
    for (std::size_t count = p.size(); count > 0; --count) {
      left[axis].push_back(p[0]);
      for (std::size_t i = 0; i + 1 < count; ++i) p[i] = rest * p[i] + share * p[i + 1];
    }
  }
  const bool left_is_accurate = appendPiece(pieces, std::move(left), middle, size, depth + 1);
  return appendPiece(pieces, std::move(polygon), end, size, depth + 1) && left_is_accurate;
}

}  // namespace fcl_curves::detail
