#pragma once

#include <cstddef>

#include <Eigen/Geometry>

#include "math/placement.h"
#include "math/rounding.h"

// A convex set by its support function. Every obstacle's primitives and every link's shapes have
// this form, which is all that GJK and the support planes need.

namespace fcl_curves::detail {

/// All points within `pad` of a convex core. In the frame `pose`, which may be any affine map, the
/// core lies in the box with centre `middle` and half sides `half`. A sphere is a box of no size
/// with a pad, and a capsule one of no width.
struct ConvexSet {
  /// Returns a point of the core that is farthest along `d`. Both are in the frame `pose`.
  using Support = Eigen::Vector3d (*)(const ConvexSet& set, const Eigen::Vector3d& d);

  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  Eigen::Vector3d half = Eigen::Vector3d::Zero();
  double pad = 0;
  Support support = nullptr;  ///< Null if the core is the box itself, or the hull of `points`.
  double radius = kInfinity;  ///< At least the core's distance from `middle`, if that is known.
  bool is_cylinder = false;   ///< Whether the core is the round cylinder along z in the box.
  bool is_skewed = false;     ///< Whether `pose` is so far from rigid that it deforms the pad.
  const Eigen::Vector3d* points = nullptr;  ///< Not owned.
  std::size_t count = 0;
  Placement pose = {};

  static ConvexSet box(const Eigen::Vector3d& lower, const Eigen::Vector3d& upper) {
    return {0.5 * (lower + upper), 0.5 * (upper - lower)};
  }
  static ConvexSet hull(const Eigen::Vector3d* points, std::size_t count);

  /// This set in another frame, in which its own has the pose X with that distortion.
  ConvexSet placed(const Placement& X, double distortion) const;

  bool isBox() const { return support == nullptr && points == nullptr; }
  bool isBall() const { return isBox() && half.sum() == 0 && !is_skewed; }

  /// As Support.
  Eigen::Vector3d extreme(const Eigen::Vector3d& d) const;

  /// Some point of the set, and a box around it, in the frame in which it has its pose.
  Eigen::Vector3d anyPoint() const { return pose * extreme(Eigen::Vector3d::UnitZ()); }
  Eigen::AlignedBox3d bounds() const;

  /// Covers this set's part in the rounding of a bound: turning a direction, choosing a point,
  /// placing it and projecting it err by less than 8 kEps each of these magnitudes. A pose that
  /// counts as rigid may still stretch the pad.
  double roundingError() const {
    return 32 * kEps * (magnitude(pose.translation) + magnitude(middle) + half.sum() + pad) +
           kRigidDistortion * pad;
  }
};

/// At most the distance from a segment to the set, but for its roundingError(). It is cheap, and
/// exact only for a box.
double segmentBound(const Eigen::Vector3d& from, const Eigen::Vector3d& to, const ConvexSet& set);

}  // namespace fcl_curves::detail
