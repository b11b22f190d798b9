#pragma once

// All of fcl_curves::moveit: the proof that a MoveIt trajectory is clear in a MoveIt scene. The
// adapter and the planner plugin are loaded by name, and have no header.

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "fcl_curves/robot/queries.h"

namespace planning_scene {
class PlanningScene;
}  // namespace planning_scene

namespace robot_trajectory {
class RobotTrajectory;
}  // namespace robot_trajectory

namespace fcl_curves {

/// Options of proveTrajectory(). The scene's padding and scale apply besides the margins.
struct MoveItOptions {
  double margin = 0;  ///< Metres to keep from the world.
  /// Metres to keep between links and attached bodies. Unset, it is `margin`.
  std::optional<double> self_margin = std::nullopt;
  std::size_t budget = kDefaultBudget;  ///< As QueryOptions::budget, for each search.
  /// Whether to fill RobotReport::closest, which takes longer than the verdict does.
  bool find_closest = true;
};

/// Times are from the trajectory's start, and places are in the planning frame. An attached body
/// counts as a link.
struct MoveItReport : RobotReport {
  std::string first_object;    ///< The id of the world object in the witness of `first`, if any.
  std::string closest_object;  ///< The same for `closest`.
  std::string summary;         ///< The verdict in a sentence, with the time, link and object.
  /// Keeps alive what Witness::object points to: a shape posed in the root link's frame.
  std::shared_ptr<const void> obstacles;
};

/// Proves the motion that a controller makes of `trajectory` clear of the scene's world and of the
/// robot itself, by MoveIt's rules. Only Verdict::kClear is a proof.
///
/// The links that `group` or the trajectory moves are checked, or all links if `group` is empty.
/// The waypoints place the base, set the other joints and carry the attached bodies. Without
/// waypoints, the robot rests in the scene's current state. Threads may call this at once.
///
/// Throws std::invalid_argument, naming the cause, for an unknown group, a bad option or shape, a
/// path that is not timed, a base or a joint outside the trajectory's group that moves, and a body
/// that is put down on the way.
MoveItReport proveTrajectory(const planning_scene::PlanningScene& scene,
                             const robot_trajectory::RobotTrajectory& trajectory,
                             const std::string& group, const MoveItOptions& options = {});

}  // namespace fcl_curves
