#pragma once

#include <functional>
#include <random>
#include <string>

#include "support/curve_families.h"
#include "support/scenes.h"

// Random obstacles of every kind, each with a closed form that shares no code with the library.

namespace fcl_curves::test {

using Random = std::mt19937_64;

struct ReferenceObstacle {
  std::string name;
  Geometry geometry;
  /// The signed distance from a point in the obstacle's frame.
  std::function<long double(const LongVector&)> distance;
  /// A point of the obstacle.
  LongVector anchor = LongVector::Zero();
};

inline constexpr int kObstacleKinds = 15;

/// An obstacle about `size` across. Slivers, needles and flat shapes are common.
ReferenceObstacle drawObstacle(int kind, Random& random, double size);

double uniform(Random& random, double low, double high);
/// Uniform in the cube [-size, size]^3.
Point uniformPoint(Random& random, double size);
bool oneIn(Random& random, unsigned count);

}  // namespace fcl_curves::test
