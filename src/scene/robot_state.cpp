#include "scene/robot_state.h"

#include <algorithm>

#include "fcl_curves/robot/motion.h"
#include "math/require.h"

namespace fcl_curves::scene {
namespace {

// MoveIt's variables for a planar and for a floating joint, at the pose X.
JointState variablesAt(const fcl::Transform3d& X) {
  const Eigen::Vector3d p = X.translation();
  const Eigen::Quaterniond q(X.linear());
  return {{"x", p.x()},       {"y", p.y()},       {"theta", std::atan2(X(1, 0), X(0, 0))},
          {"trans_x", p.x()}, {"trans_y", p.y()}, {"trans_z", p.z()},
          {"rot_x", q.x()},   {"rot_y", q.y()},   {"rot_z", q.z()},
          {"rot_w", q.w()}};
}

fcl::Transform3d withVariables(const fcl::Transform3d& X, const JointState& given) {
  JointState all = variablesAt(X);
  for (const auto& [name, value] : given) all[name] = value;
  if (given.count("x") + given.count("y") + given.count("theta") > 0) {
    return Eigen::Translation3d(all["x"], all["y"], 0) *
           Eigen::AngleAxisd(all["theta"], Eigen::Vector3d::UnitZ());
  }
  Eigen::Quaterniond q(all["rot_w"], all["rot_x"], all["rot_y"], all["rot_z"]);
  if (q.norm() == 0) q.setIdentity();
  return Eigen::Translation3d(all["trans_x"], all["trans_y"], all["trans_z"]) * q.normalized();
}

}  // namespace

bool samePose(const fcl::Transform3d& a, const fcl::Transform3d& b) {
  return (a.matrix() - b.matrix()).cwiseAbs().maxCoeff() <= 1e-12;
}

void refuseScene(const std::string& cause) { detail::refuse("the scene", cause); }

std::vector<std::string> RobotState::setJoints(const JointState& positions) {
  const fcl::Transform3d X_PR = X_PR_.value_or(fcl::Transform3d::Identity());
  const JointState variables = variablesAt(X_PR);
  std::map<std::string, JointState> multi_dof;
  std::vector<std::string> unknown;
  for (const auto& given : positions) {
    const std::string& name = given.first;
    const auto link = std::find_if(robot_.links().begin() + 1, robot_.links().end(),
                                   [&](const Link& one) { return one.joint.name == name; });
    const std::size_t slash = name.rfind('/');
    if (link != robot_.links().end()) {
      const Joint& joint = link->joint;
      if (joint.type != Joint::Type::kFixed && !joint.mimic) joints_[name] = given.second;
    } else if (slash != std::string::npos && variables.count(name.substr(slash + 1)) > 0) {
      multi_dof[name.substr(0, slash)][name.substr(slash + 1)] = given.second;
    } else {
      unknown.push_back(name);
    }
  }
  Poses poses;
  for (const auto& [joint, given] : multi_dof) poses[joint] = withVariables(X_PR, given);
  setJointPoses(poses, fcl::Transform3d::Identity());
  return unknown;
}

void RobotState::setJointPoses(const Poses& poses, const fcl::Transform3d& X_PF) {
  const bool named = virtual_joint_ && !virtual_joint_->name.empty();
  for (const auto& [joint, X_FR] : poses) {
    const fcl::Transform3d X_PR = X_PF * X_FR;
    if (named ? joint == virtual_joint_->name : poses.size() == 1) {
      placeRoot(joint, X_PR);
    } else if (!samePose(X_PR, fcl::Transform3d::Identity())) {
      refuseScene(named ? "it moves the joint '" + joint + "', but the virtual joint is '" +
                              virtual_joint_->name + "'"
                        : "it has several floating or planar joints");
    }
  }
}

void RobotState::placeRoot(const std::string& joint, const fcl::Transform3d& X_PR) {
  const auto type = virtual_joint_ ? virtual_joint_->type : VirtualJoint::Type::kFloating;
  if (type == VirtualJoint::Type::kFixed && !samePose(X_PR, fcl::Transform3d::Identity())) {
    refuseScene("it moves the virtual joint '" + joint + "', which is fixed");
  }
  const Eigen::Vector3d off_plane(X_PR(0, 2), X_PR(1, 2), X_PR.translation().z());
  if (type == VirtualJoint::Type::kPlanar && (off_plane.norm() > 1e-9 || X_PR(2, 2) < 0)) {
    refuseScene("it lifts or tilts the virtual joint '" + joint + "', which is planar");
  }
  X_PR_ = X_PR;
}

bool RobotState::hasLink(const std::string& name) const {
  return std::any_of(robot_.links().begin(), robot_.links().end(),
                     [&](const Link& link) { return link.name == name; });
}

std::optional<std::string> RobotState::missingJoint(const std::string& link) const {
  for (const Link* at = &robot_.link(link); !at->parent.empty(); at = &robot_.link(at->parent)) {
    const Joint* leader = &at->joint;
    while (leader->type != Joint::Type::kFixed && leader->mimic) {
      leader = &robot_.joint(leader->mimic->joint);
    }
    if (leader->type != Joint::Type::kFixed && joints_.count(leader->name) == 0)
      return leader->name;
  }
  return std::nullopt;
}

void RobotState::requireJoints(const std::string& link, const std::string& object) const {
  if (const auto joint = missingJoint(link)) {
    refuseScene("the object '" + object + "' depends on the frame '" + link +
                "', but its state lacks joint '" + *joint + "'");
  }
}

fcl::Transform3d RobotState::linkPose(const std::string& link) const {
  JointState state = joints_;
  state.merge(robot_.defaultState());
  return X_PR_.value_or(fcl::Transform3d::Identity()) *
         RobotMotion(robot_, state).linkPose(link, 0);
}

}  // namespace fcl_curves::scene
