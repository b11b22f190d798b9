#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fcl_curves/curve.h"
#include "fcl_curves/rigid_motion.h"
#include "fcl_curves/robot/model.h"

namespace fcl_curves {

namespace detail {
class Kinematics;
}  // namespace detail

/// The content of a trajectory_msgs/JointTrajectory message.
struct JointTrajectory {
  /// Each list follows the order of `joint_names`.
  struct Point {
    double time = 0;  ///< time_from_start, in seconds.
    std::vector<double> positions;
    std::vector<double> velocities = {};     ///< May be empty.
    std::vector<double> accelerations = {};  ///< May be empty, and must be without velocities.
  };

  std::vector<std::string> joint_names;
  std::vector<Point> points;
};

/// A robot that follows a joint trajectory as ROS's joint_trajectory_controller does. Between two
/// points each joint is linear in time, cubic if both have velocities, and quintic if both have
/// accelerations too. Angles do not wrap. A motion is immutable, and copies are cheap.
class RobotMotion {
 public:
  /// Joints that the trajectory does not name stay at their place in `state`, whose entries for
  /// fixed and mimic joints are ignored. One point is a robot at rest.
  ///
  /// Throws std::invalid_argument for no points, times that do not increase, a list of the wrong
  /// length, a number that is not finite, an unknown or repeated joint, a joint that neither
  /// argument gives, or a trajectory that moves a fixed joint or contradicts a mimic joint.
  RobotMotion(const Robot& robot, const JointTrajectory& trajectory, const JointState& state = {});

  /// The robot at rest in `state`, at time zero.
  RobotMotion(const Robot& robot, const JointState& state);

  /// The same joint motion on a root link that follows `root` through the world, in place of any
  /// earlier one: a mobile or floating base, or with RigidMotion::still a fixed mount. The domain
  /// grows to hold the root's, and the joints and the root each wait outside their own times.
  /// Whichever has only one time is at rest throughout, and adds nothing to the domain.
  RobotMotion withRoot(const RigidMotion& root) const;

  const Robot& robot() const;

  /// From the time of the first point to that of the last. Any other time makes the functions
  /// below throw std::out_of_range, and an unknown link std::invalid_argument.
  Interval domain() const;

  /// The positions of Robot::jointNames() at time `t`.
  JointState state(double t) const;

  /// The pose of a link in the world at time `t`.
  fcl::Transform3d linkPose(const std::string& link, double t) const;

  /// The curve that a point, given in the link's frame, traces in the world. Its parameter is time.
  /// With a collision sphere's centre and radius it makes a CurveGeometry of that sphere's sweep.
  /// Under a root that moves it has no arcLengthBound(), and a root that turns in no time is
  /// refused with std::invalid_argument.
  std::shared_ptr<const Curve> linkPoint(const std::string& link,
                                         const Eigen::Vector3d& point) const;

 private:
  friend class detail::Kinematics;

  std::shared_ptr<const detail::Kinematics> kinematics_;
};

}  // namespace fcl_curves
