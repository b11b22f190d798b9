#pragma once

#include <string_view>
#include <vector>

// Knot vectors of B-splines.

namespace fcl_curves::detail {

/// Throws std::invalid_argument unless the degree, the count and the knots make a B-spline.
void requireKnots(std::string_view who, int degree, std::size_t point_count,
                  const std::vector<double>& knots);

/// Turns the degree + 1 control points that act between knots[span] and knots[span + 1], in place,
/// into that piece's Bezier control points. Each result passes through at most 2 degree convex
/// combinations, so a coordinate errs by at most 5 degree kEps times the same combination of the
/// absolute values. Positive coordinates, such as weights, thus keep their relative accuracy.
template <typename Point>
void toBezierPiece(int degree, const std::vector<double>& knots, std::size_t span, Point* points) {
  const double* const knot = &knots[span - degree];  // points[i] is the blossom of knot[i + 1...].
  const double lower = knots[span];
  const double upper = knots[span + 1];
  const auto between = [points](int i, double from, double at, double to) -> Point {
    return (to - at) / (to - from) * points[i] + (at - from) / (to - from) * points[i + 1];
  };
  // Insert the lower knot until it has full multiplicity, then the upper.
  for (int level = 1; level < degree; ++level) {
    for (int i = 0; i + level < degree; ++i) {
      points[i] = between(i, knot[i + level], lower, knot[i + degree + 1]);
    }
  }
  for (int level = 1; level < degree; ++level) {
    for (int i = degree; i > level; --i) {
      points[i] = between(i - 1, lower, upper, knot[degree + 1 + i - level]);
    }
  }
}

}  // namespace fcl_curves::detail
