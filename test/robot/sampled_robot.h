#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fcl_curves/robot/queries.h"

// The reference: plain FCL on a robot at one state after another. It shares no kinematics,
// interpolation or geometry with the library.

namespace fcl_curves::test {

/// `state` with the trajectory's joints at time `t`, from the Hermite basis functions.
JointState interpolate(const JointTrajectory& trajectory, JointState state, double t);

/// States from the first point to the last, at which the joint that moves most has gone `step`.
std::vector<JointState> sample(const JointTrajectory& trajectory, const JointState& state,
                               double step);

/// One position for each link of the robot, with the mimic joints filled in.
std::vector<double> positionsOf(const Robot& robot, const JointState& state);

/// The robot's shapes in one dynamic AABB tree, and the obstacles in another.
class SampledRobot {
 public:
  SampledRobot(const Robot& robot, const Obstacles& obstacles, const RobotOptions& options);
  ~SampledRobot();

  /// Whether fcl::collide finds a contact at these positions.
  bool collides(const std::vector<double>& positions);

  /// The least fcl::distance of all pairs; at most zero in contact.
  double distance(const std::vector<double>& positions);

  /// The distance from a point to a link at the last positions; at most zero inside a solid.
  double distanceTo(const std::string& link, const Eigen::Vector3d& point) const;

 private:
  struct Scene;
  std::unique_ptr<Scene> scene_;
};

/// fcl::distance from a point to an object; at most zero inside a solid.
double distanceTo(const fcl::CollisionObjectd& object, const Eigen::Vector3d& point);

}  // namespace fcl_curves::test
