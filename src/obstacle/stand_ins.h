#pragma once

#include <optional>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

// What a moving body can be made from, for the geometries that cannot be one themselves.

namespace fcl_curves::detail {

/// The occupied cells of an octree, as boxes in its frame. None for any other geometry.
std::optional<std::vector<fcl::CollisionObjectd>> cellsAsBoxes(
    const fcl::CollisionGeometryd& geometry);

/// A plane, or the boundary of a half-space.
struct Boundary {
  Eigen::Vector3d normal;  ///< Unit.
  Eigen::Vector3d point;
  bool is_filled;  ///< Behind the normal.
};

/// None for any other geometry.
std::optional<Boundary> boundaryOf(const fcl::CollisionGeometryd& geometry);

}  // namespace fcl_curves::detail
