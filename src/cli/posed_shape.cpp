#include "cli/posed_shape.h"

#include <algorithm>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/math/bv/OBBRSS.h>

#include "obstacle/geometry.h"

namespace fcl_curves::cli {

Eigen::Vector3d PosedShape::farthest(const Eigen::Vector3d& direction) const {
  const Eigen::Vector3d d = X_WS.linear().transpose() * direction;
  std::vector<Eigen::Vector3d> points;
  if (const auto set = detail::convexSetOf(*geometry, points)) {
    return X_WS * (set->pose * set->extreme(set->pose.rotation.transpose() * d) + set->pad * d);
  }
  const auto& mesh = dynamic_cast<const fcl::BVHModel<fcl::OBBRSSd>&>(*geometry);
  return X_WS *
         *std::max_element(mesh.vertices, mesh.vertices + mesh.num_vertices,
                           [&](const auto& a, const auto& b) { return a.dot(d) < b.dot(d); });
}

Outline PosedShape::outline(const View& view) const {
  constexpr int kDirections = 48;
  Outline points;
  for (int i = 0; i <= kDirections; ++i) {
    const double angle = 2 * M_PI * (i + 0.5) / kDirections;
    points.push_back(farthest(std::cos(angle) * Eigen::Vector3d::Unit(view.right) +
                              std::sin(angle) * Eigen::Vector3d::Unit(view.up)));
  }
  return points;
}

}  // namespace fcl_curves::cli
