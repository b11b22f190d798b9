#pragma once

#include <string_view>

#include "obstacle/shape.h"

// What the capsule, the cylinder and the cone share: a radius, and a length along z that is centred
// at the origin.

namespace fcl_curves::detail {

/// The vector with the given radial and z parts in the half-plane through the z axis and p.
inline Eigen::Vector3d aroundAxis(const Eigen::Vector3d& p, double radial, double z) {
  const double rho2 = p.head<2>().squaredNorm();
  if (rho2 < kLeastSquare) return {radial, 0, z};
  const double scale = radial / std::sqrt(rho2);
  return {scale * p.x(), scale * p.y(), z};
}

template <typename Geometry, fcl::NODE_TYPE kType>
class Revolved : public ShapeDefaults<Geometry, kType> {
 public:
  double magnitude() const { return radius_ + 2 * half_; }

 protected:
  Revolved(std::string_view name, const Geometry& shape)
      : radius_(shape.radius), half_(0.5 * shape.lz) {
    requireNonNegative(name, "the radius", shape.radius);
    requireNonNegative(name, "the length", shape.lz);
  }

  ConvexSet withSupport(ConvexSet::Support support) const {
    const Eigen::Vector3d half(radius_, radius_, half_);
    return {Eigen::Vector3d::Zero(), half, 0, support, half.tail<2>().norm()};
  }

  double radius_;
  double half_;
};

}  // namespace fcl_curves::detail
