#pragma once

#include <cmath>
#include <limits>

#include <Eigen/Core>

#ifdef __FAST_MATH__
#error "fcl_curves proves its bounds under IEEE arithmetic; build it without -ffast-math"
#endif

namespace fcl_curves::detail {

/// One operation on doubles has a relative error of at most kEps / 2.
inline constexpr double kEps = std::numeric_limits<double>::epsilon();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Covers underflow: the square of anything shorter may round to zero.
inline constexpr double kTiny = 1e-150;

/// The largest magnitude accepted as input, so that products of a few lengths stay finite.
inline constexpr double kHuge = 1e50;

inline double square(double x) { return x * x; }

/// |x| + |y| + |z|: at least the length, and cheaper.
inline double magnitude(const Eigen::Vector3d& v) {
  return std::abs(v.x()) + std::abs(v.y()) + std::abs(v.z());
}

}  // namespace fcl_curves::detail
