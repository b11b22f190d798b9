#pragma once

// A PlanningScene and a RobotState as the arguments of a query. The robot and the world come from
// caches; the matrix is read anew each time, and applied by the rules of src/scene.

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "fcl_curves/moveit.h"
#include "fcl_curves/world.h"
#include "moveit/versions.h"
#include "scene/rules.h"

namespace fcl_curves::detail {

/// The scene's objects, posed in the frame R of the robot's root link.
struct PreparedWorld {
  std::vector<fcl::CollisionObjectd> shapes;
  std::vector<scene::NamedObstacle> names;  ///< One for each of `shapes`.
  World world;

  const std::string& nameOf(const fcl::CollisionObjectd& shape) const {
    return names.at(&shape - shapes.data()).name;
  }
};

struct PreparedScene {
  Robot robot;
  JointState joints;  ///< All of the robot's, as the state has them.
  std::shared_ptr<const PreparedWorld> obstacles;
  Eigen::Isometry3d X_PR;  ///< P is the planning frame.
  RobotOptions options;
};

/// The links that are checked; unset for all.
using CheckedLinks = std::optional<std::set<std::string>>;

/// Those that MoveIt checks for a group, which may be empty. Throws for an unknown one.
CheckedLinks linksOfGroup(const moveit::core::RobotModel& model, const std::string& group);

/// The result does not refer to the scene, except for the cells of its octrees.
PreparedScene prepareScene(const planning_scene::PlanningScene& scene,
                           const moveit::core::RobotState& state, const CheckedLinks& links,
                           const MoveItOptions& options);

/// What the scene's matrix says of two links, bodies or objects.
collision_detection::AllowedCollision::Type matrixEntry(const planning_scene::PlanningScene& scene,
                                                        const std::string& a, const std::string& b);

}  // namespace fcl_curves::detail
