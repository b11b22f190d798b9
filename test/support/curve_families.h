#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <random>
#include <vector>

#include "fcl_curves/curve.h"

// Random curves of every family, each with a reference that shares no code with the library. Link
// the target curve_families.

namespace fcl_curves::test {

using LongVector = Eigen::Matrix<long double, 3, 1>;

struct ReferenceCurve {
  std::shared_ptr<const Curve> curve;
  /// The exact point for a parameter in the domain, computed in 256 bits and then rounded. A call
  /// takes from microseconds to about a millisecond.
  std::function<LongVector(double)> exact;
  /// Parameters that deserve attention: both ends, joints and cusps.
  std::vector<double> landmarks;
  /// Whether the curve or a part of it runs on Unix times, whose steps of 2.4e-7 limit accuracy.
  bool unix_time = false;
};

struct CurveFamily {
  const char* name;
  /// Whether the curves lie in z = 0, whatever the z of the offset.
  bool planar;
  /// Draws a curve that stays within some tens of `scale` of `offset`. Hard inputs are common:
  /// cusps, repeated points, degree 45, Unix times, gaps at joints. Across a gap the curve moves in
  /// one unit in the last place of its parameter. The domain may have zero width.
  ReferenceCurve (*generate)(std::mt19937_64& random, double scale, const Eigen::Vector3d& offset);
};

inline constexpr std::size_t kCurveFamilyCount = 24;

const std::array<CurveFamily, kCurveFamilyCount>& curveFamilies();

}  // namespace fcl_curves::test
