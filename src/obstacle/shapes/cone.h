#pragma once

#include <algorithm>

#include <fcl/geometry/shape/cone.h>

#include "obstacle/shapes/revolved.h"

namespace fcl_curves::detail {

/// FCL's cone, whose tip is at the top. The shortcut is a closed form.
class Cone : public Revolved<fcl::Coned, fcl::GEOM_CONE> {
 public:
  explicit Cone(const fcl::Coned& shape)
      : Revolved("fcl::Cone", shape),
        slant_(std::hypot(radius_, shape.lz)),
        side_(slant_ > kTiny ? Eigen::Vector2d(shape.lz / slant_, radius_ / slant_)
                             : Eigen::Vector2d(0, 1)) {}

  ConvexSet convexSet() const {
    return withSupport([](const ConvexSet& core, const Eigen::Vector3d& d) {
      const Eigen::Vector3d tip(0, 0, core.half.z());
      const Eigen::Vector3d rim = aroundAxis(d, core.half.x(), -core.half.z());
      return d.dot(tip) > d.dot(rim) ? tip : rim;
    });
  }

  // In the half-plane through p the cone is a triangle. Coordinates are relative to its rim.
  Nearest nearest(const Eigen::Vector3d& p) const {
    const Eigen::Vector2d x(p.head<2>().norm() - radius_, p.z() + half_);
    if (x.y() <= 0 && x.x() <= 0) return facing(*this, -Eigen::Vector3d::UnitZ(), -x.y());
    const Eigen::Vector2d up(-side_.y(), side_.x());
    const double out = side_.dot(x);
    if (out <= 0 && x.y() >= 0 && x.x() <= 0 && up.dot(x) <= slant_) {
      if (-x.y() > out) return facing(*this, -Eigen::Vector3d::UnitZ(), -x.y());
      return facing(*this, aroundAxis(p, side_.x(), side_.y()), out);
    }
    const double along = up.dot(x);
    const Eigen::Vector2d d = out * side_ + (along - std::clamp(along, 0.0, slant_)) * up;
    const double length = d.norm();
    const Eigen::Vector2d normal = length > kTiny ? Eigen::Vector2d(d / length) : side_;
    return facing(*this, aroundAxis(p, normal.x(), normal.y()), length);
  }

  double support(const Eigen::Vector3d& n) const {
    return std::max(half_ * n.z(), radius_ * n.head<2>().norm() - half_ * n.z());
  }

 private:
  double slant_;
  Eigen::Vector2d side_;  // The side's outward normal: radial, then z.
};

}  // namespace fcl_curves::detail
