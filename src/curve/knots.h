#pragma once

#include <string_view>
#include <vector>

// Knot vectors of B-splines.

namespace fcl_curves::detail {

/// Throws std::invalid_argument unless the degree, the count and the knots make a B-spline.
void requireKnots(std::string_view who, int degree, std::size_t point_count,
                  const std::vector<double>& knots);

/// Turns the degree + 1 control points that act between knots[span] and knots[span + 1], in place,
/// into that piece's Bezier control points. Each result passes through at most 2 degree
/// interpolations, so it errs by at most 8 degree kEps times the largest of the points.
template <typename Point>
void toBezierPiece(int degree, const std::vector<double>& knots, std::size_t span, Point* points) {
  const double* const knot = &knots[span - degree];  // points[i] is the blossom of knot[i + 1...].
  const double lower = knots[span];
  const double upper = knots[span + 1];
  // Insert the lower knot until it has full multiplicity, then the upper.
  for (int level = 1; level < degree; ++level) {
    for (int i = 0; i + level < degree; ++i) {
      const double from = knot[i + level];
      points[i] += (lower - from) / (knot[i + degree + 1] - from) * (points[i + 1] - points[i]);
    }
  }
  for (int level = 1; level < degree; ++level) {
    for (int i = degree; i > level; --i) {
      const double share = (upper - lower) / (knot[degree + 1 + i - level] - lower);
      points[i] = points[i - 1] + share * (points[i] - points[i - 1]);
    }
  }
}

}  // namespace fcl_curves::detail
