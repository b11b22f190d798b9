#pragma once

// MoveIt's RobotModel as a Robot, with a state's attached bodies. Padded shapes come from the
// installed geometric_shapes, whose rule for meshes depends on its version, so they are MoveIt's.

#include <vector>

#include "moveit/versions.h"
#include "scene/rules.h"

namespace fcl_curves::detail {

struct PreparedRobot {
  Robot robot;                              ///< Each body is a link of it.
  std::vector<scene::AttachedBody> bodies;  ///< What the rules need to know of those.
};

/// The links are prepared once for a model and its padding, whatever is attached. Planar and
/// floating joints are fixed where `state` has them.
std::shared_ptr<const PreparedRobot> prepareRobot(const collision_detection::CollisionEnv& padding,
                                                  const moveit::core::RobotState& state);

std::vector<const moveit::core::AttachedBody*> bodiesOf(const moveit::core::RobotState& state);

/// Whether two states carry the same bodies in the same places.
bool sameBodies(const moveit::core::RobotState& a, const moveit::core::RobotState& b);

/// The pose of a joint's child link in its parent, which for the root is the planning frame. It is
/// right even if the state's transforms are out of date.
Eigen::Isometry3d poseInParent(const moveit::core::JointModel& joint,
                               const moveit::core::RobotState& state);

}  // namespace fcl_curves::detail
