#pragma once

#include <memory>
#include <vector>

#include "fcl_curves/curve.h"

// Paths of wheeled and fixed-wing vehicles, in the plane z = 0. Angles are in radians from the x
// axis towards the y axis, which is a left turn. See curves.h for what every family refuses.

namespace fcl_curves {

/// Where a vehicle is, and which way it faces.
struct PlanarPose {
  double x = 0;
  double y = 0;
  double heading = 0;
};

/// center + radius * (cos t, sin t) for t in `angles`. The radius is more than zero.
std::shared_ptr<const Curve> makeCircularArc(const Eigen::Vector2d& center, double radius,
                                             Interval angles);

/// The clothoid (Euler spiral) with the curvature `curvature + sharpness * t` at the signed arc
/// length t from `start`. Without sharpness it is a circular arc or a line. Over the range that
/// holds `domain` and 0, the length times the largest curvature may be 100,000 at most.
std::shared_ptr<const Curve> makeClothoid(const PlanarPose& start, double curvature,
                                          double sharpness, Interval domain);

/// The side on which the centre of a turn lies, whichever way the vehicle drives.
enum class Steering { kLeft, kStraight, kRight };

/// A part of a path with constant steering.
struct PathSegment {
  Steering steering = Steering::kStraight;
  double length = 0;  ///< In model units, not in turning radii. Negative in reverse; may be zero.
};

/// The path along any number of segments, with turns of a radius above zero. Its parameter is the
/// distance driven, from 0. Without any length it is a hover at `start`.
std::shared_ptr<const Curve> makeReedsSheppPath(const PlanarPose& start, double turning_radius,
                                                const std::vector<PathSegment>& segments);

/// The same for a vehicle that cannot reverse: a negative length is refused.
std::shared_ptr<const Curve> makeDubinsPath(const PlanarPose& start, double turning_radius,
                                            const std::vector<PathSegment>& segments);

}  // namespace fcl_curves
