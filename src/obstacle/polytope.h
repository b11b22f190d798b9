#pragma once

#include <optional>
#include <vector>

#include "obstacle/sphere_tree.h"

// A link's shape that its convex hull fits well, as the vector first pass reads it. The corners
// prove it clear of something, and balls inside it prove it too close.

namespace fcl_curves::detail {

struct Polytope {
  static constexpr std::size_t kMaxCorners = 512;

  struct Ball {
    Eigen::Vector3f center;  ///< In the body's frame.
    float radius;
  };

  /// None unless the top of the tree is a box or a hull without a pad.
  static std::optional<Polytope> ofConvex(const SphereNode& top);

  /// None for a mesh with many vertices or deep hollows. `interior` is null unless it is closed.
  static std::optional<Polytope> ofMesh(const SphereNode& top, const WeldedMesh& mesh,
                                        const MeshInterior* interior);

  /// Along the axes of the body, from the centre of the top's sphere.
  std::vector<Eigen::Vector3f> corners;
  std::vector<Ball> inner_balls;
};

}  // namespace fcl_curves::detail
