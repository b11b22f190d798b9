#pragma once

// Where a robot stands in a scene: its joints, and its root link R in the planning frame P. A scene
// need not give every joint, so this also knows which links it cannot place.

#include <optional>
#include <string>
#include <vector>

#include "scene/update.h"

namespace fcl_curves::scene {

class RobotState {
 public:
  RobotState(Robot robot, std::optional<VirtualJoint> virtual_joint)
      : robot_(std::move(robot)), virtual_joint_(std::move(virtual_joint)) {}

  /// Sets the joints that are named, the virtual joint's variables among them, such as "base/x".
  /// Returns the names that the robot lacks.
  std::vector<std::string> setJoints(const JointState& positions);

  /// Places the root by floating or planar joints, whose poses are given in a frame F. Throws
  /// std::invalid_argument for a pose that the virtual joint cannot take, or of another joint.
  void setJointPoses(const Poses& poses, const fcl::Transform3d& X_PF);

  const Robot& robot() const { return robot_; }
  const std::optional<VirtualJoint>& virtualJoint() const { return virtual_joint_; }
  /// Those of Robot::jointNames() that have been given.
  const JointState& joints() const { return joints_; }
  /// X_PR. Unset until something places the root, which is then at the origin.
  const std::optional<fcl::Transform3d>& rootPose() const { return X_PR_; }

  bool hasLink(const std::string& name) const;
  /// A joint that moves the link and has not been given.
  std::optional<std::string> missingJoint(const std::string& link) const;
  /// Throws std::invalid_argument if there is one, naming the object that depends on the link.
  void requireJoints(const std::string& link, const std::string& object) const;
  /// X_PL, with missing joints as in Robot::defaultState().
  fcl::Transform3d linkPose(const std::string& link) const;

 private:
  void placeRoot(const std::string& joint, const fcl::Transform3d& X_PR);

  Robot robot_;
  std::optional<VirtualJoint> virtual_joint_;
  JointState joints_;
  std::optional<fcl::Transform3d> X_PR_;
};

/// Whether two poses differ by no more than the digits that a message loses.
bool samePose(const fcl::Transform3d& a, const fcl::Transform3d& b);

/// Throws std::invalid_argument as "the scene: <cause>".
[[noreturn]] void refuseScene(const std::string& cause);

}  // namespace fcl_curves::scene
