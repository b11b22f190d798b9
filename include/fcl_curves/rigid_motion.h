#pragma once

#include <memory>
#include <vector>

#include <fcl/common/types.h>

#include "fcl_curves/curve.h"

namespace fcl_curves {

namespace detail {
class FrameMotion;
}  // namespace detail

/// A frame whose origin follows a path, with a rule for its orientation. Its times are the path's
/// parameters. A yaw is an angle about z, in radians from the x axis towards the y axis. A motion
/// is immutable, so threads share it freely, and copies are cheap.
///
/// Each factory throws std::invalid_argument for a null or unbounded curve, a number that is not
/// finite, or a quaternion of zero length. Other quaternions are normalised.
class RigidMotion {
 public:
  /// At rest, at time zero. The pose is made rigid, and must be within 1% of that.
  static RigidMotion still(const fcl::Transform3d& pose);

  /// The orientation never changes.
  static RigidMotion fixed(std::shared_ptr<const Curve> path,
                           const Eigen::Quaterniond& orientation = Eigen::Quaterniond::Identity());

  /// Upright, with the x axis heading along the path as seen from above. A Reeds-Shepp path keeps
  /// its heading in reverse. At a corner the frame turns on the spot, the short way and in no time;
  /// during a stop it does so evenly. A half turn has no short way, so it passes every heading.
  /// Throws std::invalid_argument for a curve that has no proven bound on its direction: a formula,
  /// or a class of your own.
  static RigidMotion alongPath(std::shared_ptr<const Curve> path);

  /// Upright, with yaws[i] at times[i], and turning evenly and the short way in between. The times
  /// increase strictly and cover the path's domain; an empty list stands for 0, 1, 2, ...
  static RigidMotion withYaws(std::shared_ptr<const Curve> path, const std::vector<double>& yaws,
                              const std::vector<double>& times = {});

  /// Upright, with the yaw yaw->point(t).x(), which does not wrap. Its domain covers the path's.
  static RigidMotion withYawCurve(std::shared_ptr<const Curve> path,
                                  std::shared_ptr<const Curve> yaw);

  /// With orientations[i] at times[i], joined by slerp the short way. Times are as in withYaws().
  static RigidMotion withQuaternions(std::shared_ptr<const Curve> path,
                                     const std::vector<Eigen::Quaterniond>& orientations,
                                     const std::vector<double>& times = {});

  const std::shared_ptr<const Curve>& path() const;
  Interval domain() const;

  /// The times at which it turns on the spot in no time, in order. All poses of such a turn belong
  /// to that one time, in every query.
  std::vector<double> turnTimes() const;

  /// The pose at time `t`. At one of turnTimes(), `turned` in [0, 1] is the share of the turn that
  /// is done. Throws std::out_of_range for a time outside the domain.
  fcl::Transform3d pose(double t, double turned = 1) const;

 private:
  friend class detail::FrameMotion;

  explicit RigidMotion(std::shared_ptr<const detail::FrameMotion> data) : data_(std::move(data)) {}

  std::shared_ptr<const detail::FrameMotion> data_;
};

}  // namespace fcl_curves
