#pragma once

#include <cstddef>

#include "fcl_curves/curve.h"

// De Casteljau's algorithm in place, on any list of control points. Its convex combinations keep
// the relative accuracy of a rational curve's weights.

namespace fcl_curves::detail {

/// One level, on the first `count` + 1 points.
template <typename Points>
void interpolate(Points& polygon, std::size_t count, double u) {
  for (std::size_t i = 0; i < count; ++i) polygon[i] = (1 - u) * polygon[i] + u * polygon[i + 1];
}

/// Turns the control points into those of the arc over `u`.
template <typename Points>
void restrictTo(Points& polygon, Interval u) {
  const std::size_t degree = polygon.size() - 1;
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t i = degree; i >= level; --i) {
      polygon[i] = (1 - u.upper) * polygon[i - 1] + u.upper * polygon[i];
    }
  }
  const double ratio = u.upper > 0 ? u.lower / u.upper : 0;
  for (std::size_t count = degree; count > 0; --count) interpolate(polygon, count, ratio);
}

}  // namespace fcl_curves::detail
