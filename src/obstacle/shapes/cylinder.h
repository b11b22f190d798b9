#pragma once

#include <algorithm>

#include <fcl/geometry/shape/cylinder.h>
#include <fcl/narrowphase/detail/primitive_shape_algorithm/sphere_cylinder.h>

#include "obstacle/shapes/revolved.h"

namespace fcl_curves::detail {

/// FCL's cylinder. The shortcut is FCL's closed form without its dispatch, and with a depth.
class Cylinder : public Revolved<fcl::Cylinderd, fcl::GEOM_CYLINDER> {
 public:
  explicit Cylinder(const fcl::Cylinderd& shape) : Revolved("fcl::Cylinder", shape) {}

  ConvexSet convexSet() const {
    ConvexSet set = withSupport([](const ConvexSet& core, const Eigen::Vector3d& d) {
      const Eigen::Vector3d rim = aroundAxis(d, core.half.x(), std::copysign(core.half.z(), d.z()));
      return Eigen::Vector3d(core.middle + rim);
    });
    set.is_cylinder = true;
    return set;
  }

  Nearest nearest(const Eigen::Vector3d& p) const {
    Eigen::Vector3d q;
    if (fcl::detail::nearestPointInCylinder(2 * half_, radius_, p, &q)) {
      // Built from its two parts, the direction stays radial across a tiny gap.
      const Eigen::Vector2d d((p - q).head<2>().norm(), p.z() - q.z());
      const double length = d.norm();
      if (length > kTiny)
        return facing(*this, aroundAxis(p, d.x() / length, d.y() / length), length);
    }
    const double side = p.head<2>().norm() - radius_;
    const double cap = std::abs(p.z()) - half_;
    if (side > cap) return facing(*this, aroundAxis(p, 1, 0), side);
    return facing(*this, {0, 0, std::copysign(1.0, p.z())}, cap);
  }

  double support(const Eigen::Vector3d& n) const {
    return radius_ * n.head<2>().norm() + half_ * std::abs(n.z());
  }

  std::optional<RoundSide> roundSide() const { return RoundSide{radius_, true}; }
};

}  // namespace fcl_curves::detail
