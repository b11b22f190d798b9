#pragma once

#include <algorithm>

#include <fcl/geometry/shape/capsule.h>
#include <fcl/narrowphase/detail/primitive_shape_algorithm/sphere_capsule.h>

#include "obstacle/shapes/revolved.h"

namespace fcl_curves::detail {

/// FCL's capsule. The shortcut is FCL's closed form without its dispatch, and with a depth.
class Capsule : public Revolved<fcl::Capsuled, fcl::GEOM_CAPSULE> {
 public:
  explicit Capsule(const fcl::Capsuled& shape) : Revolved("fcl::Capsule", shape) {}

  ConvexSet convexSet() const { return {Eigen::Vector3d::Zero(), {0, 0, half_}, radius_}; }

  Nearest nearest(const Eigen::Vector3d& p) const {
    Eigen::Vector3d d = p;
    if (half_ > 0) {
      Eigen::Vector3d on_axis;
      fcl::detail::lineSegmentPointClosestToPoint<double>(p, {0, 0, half_}, {0, 0, -half_},
                                                          on_axis);
      // Beside the axis, rounding must not tilt the direction.
      d.z() = std::abs(p.z()) > half_ ? p.z() - on_axis.z() : 0;
    }
    const double length2 = d.squaredNorm();
    if (length2 < kLeastSquare) return {Eigen::Vector3d::UnitX(), -radius_, radius_};
    const double length = std::sqrt(length2);
    const Eigen::Vector3d normal = d * (1 / length);
    return {normal, length - radius_, radius_ + half_ * std::abs(normal.z())};
  }

  double support(const Eigen::Vector3d& n) const {
    return radius_ * n.norm() + half_ * std::abs(n.z());
  }

  std::optional<RoundSide> roundSide() const { return RoundSide{radius_, true}; }
};

}  // namespace fcl_curves::detail
