#pragma once

#include <optional>
#include <vector>

#include <fcl/geometry/shape/convex.h>

#include "obstacle/solid.h"

namespace fcl_curves::detail {

/// The hull of an fcl::Convex's vertices. Its faces only give the depth of a point inside.
class ConvexHull final : public Solid {
 public:
  explicit ConvexHull(const fcl::Convexd& convex);
  Nearest nearest(const Eigen::Vector3d& p) const override;
  double support(const Eigen::Vector3d& n) const override { return n.dot(extreme(n)); }

 private:
  const std::vector<Eigen::Vector3d>& vertices() const { return convex_.getVertices(); }
  const Eigen::Vector3d& extreme(const Eigen::Vector3d& n) const;
  std::optional<Nearest> nearestFace(const Eigen::Vector3d& p) const;

  const fcl::Convexd& convex_;
  mutable std::vector<Eigen::Vector4d> planes_;  // Found when the first point lies inside.
};

}  // namespace fcl_curves::detail
