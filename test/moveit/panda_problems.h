#pragma once

// Planning problems for the Panda with its collision meshes.

#include <filesystem>
#include <string>
#include <vector>

#include "moveit/pipeline.h"

namespace fcl_curves::test {

struct Problem {
  std::string name;
  planning_scene::PlanningScenePtr scene;  ///< Its current state is the start.
  PlanRequest request;
};

/// From the reference data's folder `robots`.
moveit::core::RobotModelPtr loadPanda(const std::filesystem::path& robots);

/// The sceneN.yaml and requestN.yaml in all folders below `folder` whose names end in "_panda",
/// without those whose start or goal MoveIt finds in collision.
std::vector<Problem> readMotionBenchMaker(const moveit::core::RobotModelConstPtr& panda,
                                          const std::filesystem::path& folder);

/// A random start and goal among thin plates and rods. The seed's lowest bits add an octomap, an
/// attached body, padding with scale, and an object that the matrix lets the arm pass through.
Problem thinObstacles(const moveit::core::RobotModelConstPtr& panda, unsigned int seed);

}  // namespace fcl_curves::test
