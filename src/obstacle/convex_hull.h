#pragma once

#include <optional>
#include <vector>

#include "fcl_curves/convex_polygon.h"
#include "obstacle/solid.h"

namespace fcl_curves::detail {

/// The hull of an fcl::Convex's vertices. Its faces only give the depth of a point inside.
class ConvexHull : public Solid {
 public:
  explicit ConvexHull(const fcl::Convexd& convex);
  Nearest nearest(const Eigen::Vector3d& p) const override;
  double support(const Eigen::Vector3d& n) const final { return n.dot(extreme(n)); }

 protected:
  const std::vector<Eigen::Vector3d>& vertices() const { return convex_.getVertices(); }

 private:
  const Eigen::Vector3d& extreme(const Eigen::Vector3d& n) const;
  std::optional<Nearest> nearestFace(const Eigen::Vector3d& p) const;

  const fcl::Convexd& convex_;
  mutable std::vector<Eigen::Vector4d> planes_;  // Found when the first point lies inside.
};

/// The same for a ConvexPolygon, in closed form.
class PolygonHull final : public ConvexHull {
 public:
  explicit PolygonHull(const ConvexPolygon& polygon)
      : ConvexHull(polygon), lines_(polygon.edgeLines()) {}
  Nearest nearest(const Eigen::Vector3d& p) const override;

 private:
  Eigen::Vector2d offsetInPlane(const Eigen::Vector2d& p) const;

  const Eigen::MatrixX3d& lines_;
};

}  // namespace fcl_curves::detail
