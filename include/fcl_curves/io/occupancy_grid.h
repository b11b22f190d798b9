#pragma once

#include <memory>
#include <string>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

#include "fcl_curves/io/read_error.h"
#include "fcl_curves/occupancy_grid.h"

namespace fcl_curves::io {

struct GridMap {
  /// The obstacle: `grid` at the map's origin.
  std::shared_ptr<fcl::CollisionObjectd> object;
  std::shared_ptr<const OccupancyGrid> grid;
  /// What the user should know, such as keys that were not read.
  std::vector<std::string> notes;
};

/// Reads map_server's YAML file and the PGM, PPM or PNG image that it names, as Nav2 does. Throws
/// ReadError if either is missing, incomplete or corrupt.
GridMap readOccupancyGrid(const std::string& yaml_file);

}  // namespace fcl_curves::io
