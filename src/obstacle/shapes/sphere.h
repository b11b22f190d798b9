#pragma once

#include <fcl/geometry/shape/sphere.h>

#include "obstacle/shape.h"

namespace fcl_curves::detail {

/// A ball around the origin, or a point.
struct Sphere : ShapeDefaults<fcl::Sphered, fcl::GEOM_SPHERE> {
  static constexpr bool kIsInlined = true;

  double radius = 0;

  Sphere() = default;
  explicit Sphere(const fcl::Sphered& shape) : radius(shape.radius) {
    requireNonNegative("fcl::Sphere", "the radius", radius);
  }

  ConvexSet convexSet() const { return {Eigen::Vector3d::Zero(), Eigen::Vector3d::Zero(), radius}; }

  Nearest nearest(const Eigen::Vector3d& p) const {
    const double length2 = p.squaredNorm();
    if (length2 < kLeastSquare) return {Eigen::Vector3d::UnitX(), -radius, radius};
    const double length = std::sqrt(length2);
    return {p * (1 / length), length - radius, radius};
  }

  double support(const Eigen::Vector3d& n) const { return radius * n.norm(); }
  double magnitude() const { return radius; }
  std::optional<RoundSide> roundSide() const { return RoundSide{radius, false}; }
};

}  // namespace fcl_curves::detail
