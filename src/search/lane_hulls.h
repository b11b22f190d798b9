#pragma once

#include <vector>

#include "math/float_paths.h"
#include "obstacle/polytope.h"

// Separates a moving convex hull from a convex set in eight lanes at once, by Gilbert's iteration.
// A direction n proves the two apart if their support planes across n are further apart than the
// hull moves along n. How n was found does not enter that proof.

namespace fcl_curves::detail {

/// A link's polytope in the middles of the spans, with its motion over half of each.
struct LaneHull {
  const std::vector<Eigen::Vector3f>& corners;
  const Floats3& x;  ///< The body's axes.
  const Floats3& y;
  const Floats3& z;
  const Floats3& spin;
  float radius;

  /// The corner that is lowest along n, from the centre, and at most its height.
  ///
  /// Rounding: a height carries its corner's number in its last nine bits, which moves it by 2^-14
  /// of the radius. The corners and the products err by far less.
  template <typename Path>
  FCL_CURVES_INLINE Floats3 lowest(const Floats3& n, Floats& height) const {
    constexpr int kNumberBits = Polytope::kMaxCorners - 1;
    const Floats3 d{dot(n, x), dot(n, y), dot(n, z)};
    IntLanes number{};
    height = std::numeric_limits<float>::infinity();
#pragma GCC unroll 4
    for (const Eigen::Vector3f& corner : corners) {
      const auto bits = reinterpret_cast<IntLanes>(dot(d, inAllLanes(corner)).lanes);
      height = Path::smaller(height, reinterpret_cast<FloatLanes>((bits & ~kNumberBits) | number));
      number += 1;
    }
    const IntLanes chosen = reinterpret_cast<IntLanes>(height.lanes) & kNumberBits;
    height = height - 0x1p-13F * radius;
    const auto along = [&](int axis) __attribute__((always_inline))->Floats {
      const auto at = [&](int lane) { return corners[chosen[lane]].data()[axis]; };
      return FloatLanes{at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)};
    };
    return along(0) * x + along(1) * y + along(2) * z;
  }

  /// At least the square of how far its turning moves a corner along n.
  FCL_CURVES_INLINE Floats squaredSwing(const Floats3& n) const {
    const Floats3 across = cross(n, spin);
    return dot(across, across) * (1.001F * radius * radius);
  }
};

/// What a direction shows: a point of the moving set, or of the difference of two, that is lowest
/// along it, the gap between the support planes, and how much of that the motion may use up.
struct LaneSupport {
  Floats3 point;
  Floats gap;
  Floats motion;
};

struct LaneSeparation {
  unsigned unproven;
  unsigned stuck;  ///< Of those, the lanes that a shorter span is not likely to settle.
};

/// For the lanes in `open`. `gap_to(point)` leads from the other set to a point, and `support(n)`
/// takes a direction of at most unit length. The sets must stay `clearance` + `deviation` apart.
template <typename Path, typename GapTo, typename Support>
FCL_CURVES_INLINE LaneSeparation separateLanes(Floats3 point, const GapTo& gap_to,
                                               const Support& support, float clearance,
                                               const Floats& deviation, unsigned open) {
  constexpr int kMostSteps = 16;
  const auto unit = [](const Floats3& v) __attribute__((always_inline)) {
    Floats length = dot(v, v) + 1e-30F;
    Path::takeRoot(length);
    return (0.99999F / length) * v;
  };
  unsigned unproven = open;
  unsigned apart = 0;
  Floats3 gap = gap_to(point);
  Floats3 n = unit(gap);
  for (int step = 0; step < kMostSteps && open != 0; ++step) {
    const LaneSupport found = support(n);
    const Floats needed = found.motion + deviation + clearance;
    unproven &= ~Path::bits(Path::exceeds(found.gap, needed));
    apart |= Path::bits(Path::exceeds(found.gap, clearance));
    const Floats3 way = found.point - point;
    const Floats share = -dot(gap, way) / (dot(way, way) + 1e-30F);
    point = point + Path::smaller(Path::larger(share, 0.0F), 1.0F) * way;
    gap = gap_to(point);
    const Floats distance2 = dot(gap, gap);
    const Floats touching = clearance + 0.05F * (needed - clearance);
    open &= unproven & ~Path::bits(Path::exceeds(touching * touching, distance2)) &
            ~(apart & Path::bits(Path::exceeds(needed * needed, distance2)));
    // The plain iteration zigzags, and a running mean of its directions does not.
    n = unit(Floats(2.0F) * n + unit(gap));
  }
  return {unproven, unproven & ~apart};
}

}  // namespace fcl_curves::detail
