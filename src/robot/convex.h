#pragma once

#include <cstddef>

#include "math/rounding.h"
#include "motion/skeleton.h"

// Bounds on the distance between two convex sets. FCL's GJK gives a number that may be too large,
// and takes neither the hull of two poses nor a part of a mesh, so the search has its own.

namespace fcl_curves::detail {

/// All points within `pad` of a convex core. In the frame `pose`, which may be any affine map, the
/// core lies in the box with centre `middle` and half sides `half`. Round cores fill that box as
/// FCL's shapes do. A sphere is a box of no size with a pad, and a capsule one of no width.
struct Convex {
  enum class Core { kBox, kCylinder, kCone, kEllipsoid, kPoints };

  Core core = Core::kBox;
  Placement pose;
  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  Eigen::Vector3d half = Eigen::Vector3d::Zero();
  double pad = 0;
  const Eigen::Vector3d* points = nullptr;  ///< For kPoints, whose hull is the core. Not owned.
  std::size_t count = 0;

  static Convex box(const Placement& pose, const Eigen::Vector3d& lower,
                    const Eigen::Vector3d& upper);
  static Convex hull(const Placement& pose, const Eigen::Vector3d* points, std::size_t count);

  bool isBall() const { return core == Core::kBox && half.sum() == 0; }

  /// A point of the core that is farthest along `d`. Both are in the frame `pose`.
  Eigen::Vector3d extreme(const Eigen::Vector3d& d) const;

  /// Covers this set's part in the rounding of the bounds below: turning a direction, choosing a
  /// point, placing it and projecting it err by less than 8 kEps each of these magnitudes.
  double noise() const {
    return 32 * kEps * (magnitude(pose.translation) + magnitude(middle) + half.sum() + pad);
  }
};

/// At most the distance from a segment to the box around `set`, less its pad, but for rounding.
double segmentBound(const Eigen::Vector3d& from, const Eigen::Vector3d& to, const Convex& set);

/// lower <= the distance between two sets <= upper, but for the noise() of both.
struct Separation {
  double lower = -kInfinity;  ///< The gap between two support planes. Negative is allowed.
  double upper = kInfinity;   ///< The distance between a point of each set; at least zero.
  Eigen::Vector3d normal;     ///< Unit, from the other set to the moving one.
  Eigen::Vector3d point;      ///< In the moving set. The other is `upper` back along `normal`.
  Eigen::Vector3d axis;       ///< Unit, and normal to the planes of `lower`.
};

/// When separate() may stop.
struct Patience {
  double accuracy;  ///< Once the bounds are this close,
  double enough;    ///< or the lower one is above this.
};

/// Separates `other` from the hull of `moving` at the two poses, which may be the same object.
/// `guess` is a unit vector near the normal. The bounds hold however inexact the iteration is.
Separation separate(const Convex& moving, const Placement& start, const Placement& end,
                    const Convex& other, const Eigen::Vector3d& guess, Patience patience);

/// At most the distance from `other` to `moving`, but for twice the noise() of both, while each
/// point of that set's core runs along its chord from one pose to the other at a common pace. Where
/// a face turns, the hull of the two poses bulges by the first order of the angle; this does not.
double turningBound(const Convex& moving, const Placement& start, const Placement& end,
                    const Convex& other, const Eigen::Vector3d& guess, Patience patience);

}  // namespace fcl_curves::detail
