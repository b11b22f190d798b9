#pragma once

#include <algorithm>

#include <fcl/geometry/shape/ellipsoid.h>

#include "obstacle/shape.h"

namespace fcl_curves::detail {

/// FCL's ellipsoid. The shortcut is Newton's method on the nearest point's Lagrange multiplier.
class Ellipsoid : public ShapeDefaults<fcl::Ellipsoidd, fcl::GEOM_ELLIPSOID> {
 public:
  explicit Ellipsoid(const fcl::Ellipsoidd& shape)
      : half_(shape.radii),
        scale_(std::max(half_.maxCoeff(), 1e-90)),
        radii_((half_.array() / scale_).max(kEps)) {
    for (int i = 0; i < 3; ++i) requireNonNegative("fcl::Ellipsoid", "a radius", half_[i]);
  }

  ConvexSet convexSet() const {
    const auto support = [](const ConvexSet& core, const Eigen::Vector3d& d) -> Eigen::Vector3d {
      const Eigen::Vector3d stretched = core.half.cwiseProduct(d);
      if (stretched.squaredNorm() < kLeastSquare) return Eigen::Vector3d::Zero();
      return core.half.cwiseProduct(stretched.normalized());
    };
    return {Eigen::Vector3d::Zero(), half_, 0, support, half_.maxCoeff()};
  }

  // With radii a and their least m, the nearest point is a_i^2 y_i / (u + a_i^2 - m^2) for the u >
  // 0 that puts it on the surface. The reciprocal of its norm in units of a is concave in u, so
  // Newton's method rises to that root from below. No y_i is left at zero, where there may be no
  // root.
  Nearest nearest(const Eigen::Vector3d& p) const {
    const double least = radii_.minCoeff();
    const Eigen::Array3d shift = (radii_ - least) * (radii_ + least);
    const Eigen::Array3d y = (p.array().abs() / scale_).max(kEps * kEps);
    const Eigen::Array3d weight = radii_ * y;
    double u = (weight - shift).maxCoeff();
    Eigen::Array3d unit;
    for (int step = 0; step < 200; ++step) {
      const Eigen::Array3d inverse = (u + shift).inverse();
      unit = weight * inverse;
      const double norm2 = unit.square().sum();
      const double norm = std::sqrt(norm2);
      const double next = u + (norm - 1) * norm2 / (unit.square() * inverse).sum();
      unit /= norm;
      if (!(next > u)) break;
      u = next;
    }
    const double distance = scale_ * (y - radii_ * unit).matrix().norm();
    Eigen::Vector3d normal = (unit / radii_).matrix().normalized();
    for (int i = 0; i < 3; ++i) normal[i] = std::copysign(normal[i], p[i]);
    return facing(*this, normal, (y / radii_).square().sum() < 1 ? -distance : distance);
  }

  double support(const Eigen::Vector3d& n) const {
    return scale_ * (radii_ * n.array()).matrix().norm();
  }

  double magnitude() const { return half_.sum(); }

 private:
  Eigen::Vector3d half_;
  double scale_;
  Eigen::Array3d radii_;  // In units of scale_, and at least kEps.
};

}  // namespace fcl_curves::detail
