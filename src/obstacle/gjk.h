#pragma once

#include "obstacle/convex_set.h"

// Bounds on the distance between two convex sets, by the iteration of Gilbert, Johnson and Keerthi.
// FCL's GJK gives a number that may be too large, and takes neither the hull of two poses nor a
// part of a mesh. This one returns a support plane and a pair of points, which are proofs.

namespace fcl_curves::detail {

/// lower <= the distance between two sets <= upper, but for the roundingError() of both.
struct Separation {
  double lower = -kInfinity;  ///< The gap between two support planes. Negative is allowed.
  double upper = kInfinity;   ///< The distance between a point of each set; at least zero.
  Eigen::Vector3d normal;     ///< Unit, from the other set to the moving one.
  Eigen::Vector3d point;      ///< In the moving set. The other is `upper` back along `normal`.
  Eigen::Vector3d axis;       ///< Unit, and normal to the planes of `lower`.
};

/// When the iteration may stop.
struct StopRule {
  double accuracy;            ///< Once the bounds are this close,
  double enough = kInfinity;  ///< or the lower one is above this.
};

/// Separates `other` from the hull of `moving` at the two poses, which may be the same object.
/// `guess` is a unit vector near the normal. The bounds hold however inexact the iteration is.
Separation separate(const ConvexSet& moving, const Placement& start, const Placement& end,
                    const ConvexSet& other, const Eigen::Vector3d& guess, StopRule stop);

/// The same for a point, as closely as rounding allows.
Separation separate(const Eigen::Vector3d& point, const ConvexSet& other,
                    const Eigen::Vector3d& guess);

/// At most the distance from `other` to `moving`, but for twice the roundingError() of both, while
/// each point of that set's core runs along its chord from one pose to the other at a common pace.
/// Where a face turns, the hull of the two poses bulges by the first order of the angle; this does
/// not.
double turningBound(const ConvexSet& moving, const Placement& start, const Placement& end,
                    const ConvexSet& other, const Eigen::Vector3d& guess, StopRule stop);

}  // namespace fcl_curves::detail
