#pragma once

// The obstacles that --map, --mesh and --scene give, with what the report says about their files.

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "cli/options.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "scene/planning_scene.h"

namespace fcl_curves::cli {

/// Every obstacle of the command line.
struct Surroundings {
  struct Obstacle {
    std::string name;   ///< A map's or mesh's file, or a scene object's name.
    std::string frame;  ///< As the scene names it; empty if it does not, and for maps and meshes.
    std::shared_ptr<fcl::CollisionObjectd> object;
  };

  struct SceneFile {
    std::string name;
    std::vector<scene::SceneUpdate> updates;
  };

  /// The maps and the meshes. Without a robot also every shape that the scenes leave in the world;
  /// with one, placing those is left to the robot's check.
  std::vector<Obstacle> obstacles;
  /// One for each --scene, in order.
  std::vector<SceneFile> scene_files;
  /// The number of shapes and triangles, to scale the budget with.
  std::size_t size = 0;
  std::vector<Input> inputs;
  std::vector<std::string> notes;

  std::vector<const fcl::CollisionObjectd*> objects() const;
  /// Whether an obstacle is a mesh, which something could lie inside.
  bool hasMesh() const;
  /// Applies the scene files in order. Throws io::ReadError with the file that does not fit.
  void applyScenes(scene::PlanningScene& scene) const;
  /// Empty for an object that is not among the obstacles.
  std::string nameOf(const fcl::CollisionObjectd* object) const;
};

/// Such as "2 x 1 x 0.5". It shows a file that is in the wrong unit.
std::string describeSize(const Eigen::AlignedBox3d& box);

/// Throws io::ReadError if any file cannot be read in full.
Surroundings loadSurroundings(const Options& options, Progress& progress);

}  // namespace fcl_curves::cli
