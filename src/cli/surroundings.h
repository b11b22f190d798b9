#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "cli/options.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "fcl_curves/io/scene.h"

namespace fcl_curves::cli {

/// Every obstacle of the command line.
struct Surroundings {
  struct Obstacle {
    std::string name;   ///< A map's or mesh's file, or a scene object's name.
    std::string frame;  ///< As the scene names it; empty if it does not, and for maps and meshes.
    std::shared_ptr<fcl::CollisionObjectd> object;
  };

  /// The maps, the meshes, and every shape of the scenes' objects; not the attached objects.
  std::vector<Obstacle> obstacles;
  /// One for each --scene, in order. Their shapes are the very objects above.
  std::vector<io::Scene> scenes;
  /// The number of shapes and triangles, to scale the budget with.
  std::size_t size = 0;
  std::vector<Input> inputs;
  std::vector<std::string> notes;

  std::vector<const fcl::CollisionObjectd*> objects() const;
  /// Empty for an object that is not among the obstacles.
  std::string nameOf(const fcl::CollisionObjectd* object) const;
};

/// Throws io::ReadError if any file cannot be read in full.
Surroundings loadSurroundings(const Options& options, Progress& progress);

}  // namespace fcl_curves::cli
