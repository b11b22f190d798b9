#pragma once

#include <cmath>

#include "fcl_curves/curve.h"
#include "obstacle/primitive.h"

// What the searches of a curve take, beside the obstacle.

namespace fcl_curves::detail {

/// The part of a curve that is searched, and the ball that sweeps it.
struct Tube {
  const Curve* curve;
  Interval window;
  double radius;
};

/// What one search is of.
struct Target {
  int obstacle = 0;            ///< The obstacle's number, for the candidates.
  const Part* only = nullptr;  ///< If set, nothing but this part is searched.
};

/// From a distance x between centre line and obstacle, computed in the obstacle's frame, to a
/// clearance in the world: x - radius, give or take error(x).
struct Metric {
  double radius;
  double distortion;

  double error(double x) const { return distortion * std::abs(x) + 2 * kEps * radius; }
  double lower(double x) const { return x - error(x) - radius; }
  double upper(double x) const { return x + error(x) - radius; }

  /// A distance above this has a clearance above `clearance`.
  double reach(double clearance) const {
    const double x = clearance + radius;
    return x + 2 * error(x);
  }
};

}  // namespace fcl_curves::detail
