#pragma once

// A shape or mesh that moves, as the plots draw it.

#include <vector>

#include "cli/silhouette.h"

namespace fcl_curves::cli {

/// A closed line in the world, whose last point is its first.
using Outline = std::vector<Eigen::Vector3d>;

struct PosedShape {
  const fcl::CollisionGeometryd* geometry;
  fcl::Transform3d X_WS;

  /// Its farthest point in a unit direction. World frame.
  Eigen::Vector3d farthest(const Eigen::Vector3d& direction) const;
  /// Around its convex hull, as the view sees it.
  Outline outline(const View& view) const;
};

}  // namespace fcl_curves::cli
