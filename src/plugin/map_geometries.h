#pragma once

#include <fcl/geometry/collision_geometry.h>

namespace fcl_curves::detail {

/// Throws std::invalid_argument for an OccupancyGrid or a PointCloud. It is called where FCL would
/// otherwise say "no collision" for a pair that it does not support.
void refuseGridOrCloud(const fcl::CollisionGeometryd& geometry);

}  // namespace fcl_curves::detail
