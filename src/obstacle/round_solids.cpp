#include "obstacle/round_solids.h"

#include <algorithm>

#include <fcl/narrowphase/detail/primitive_shape_algorithm/sphere_capsule.h>
#include <fcl/narrowphase/detail/primitive_shape_algorithm/sphere_cylinder.h>

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

double requireSizes(std::string_view shape, double radius, double length) {
  requireNonNegative(shape, "the radius", radius);
  requireNonNegative(shape, "the length", length);
  return radius + length;
}

// The unit vector with the given radial and z parts in the half-plane through the z axis and p.
Eigen::Vector3d aroundAxis(const Eigen::Vector3d& p, double radial, double z) {
  const double rho2 = p.head<2>().squaredNorm();
  if (rho2 < kLeastSquare) return {radial, 0, z};
  const double scale = radial / std::sqrt(rho2);
  return {scale * p.x(), scale * p.y(), z};
}

}  // namespace

Capsule::Capsule(double radius, double length)
    : Solid(requireSizes("fcl::Capsule", radius, length)), radius_(radius), half_(0.5 * length) {}

Nearest Capsule::nearest(const Eigen::Vector3d& p) const {
  Eigen::Vector3d d = p;
  if (half_ > 0) {
    Eigen::Vector3d on_axis;
    fcl::detail::lineSegmentPointClosestToPoint<double>(p, {0, 0, half_}, {0, 0, -half_}, on_axis);
    // Beside the axis, rounding must not tilt the direction.
    d.z() = std::abs(p.z()) > half_ ? p.z() - on_axis.z() : 0;
  }
  const double length2 = d.squaredNorm();
  if (length2 < kLeastSquare) return {Eigen::Vector3d::UnitX(), -radius_, radius_};
  const double length = std::sqrt(length2);
  const Eigen::Vector3d normal = d * (1 / length);
  return {normal, length - radius_, radius_ + half_ * std::abs(normal.z())};
}

double Capsule::support(const Eigen::Vector3d& n) const {
  return radius_ * n.norm() + half_ * std::abs(n.z());
}

Cylinder::Cylinder(double radius, double length)
    : Solid(requireSizes("fcl::Cylinder", radius, length)), radius_(radius), half_(0.5 * length) {}

Nearest Cylinder::nearest(const Eigen::Vector3d& p) const {
  Eigen::Vector3d q;
  if (fcl::detail::nearestPointInCylinder(2 * half_, radius_, p, &q)) {
    // Built from its two parts, the direction stays radial across a tiny gap.
    const Eigen::Vector2d d((p - q).head<2>().norm(), p.z() - q.z());
    const double length = d.norm();
    if (length > kTiny) return facing(aroundAxis(p, d.x() / length, d.y() / length), length);
  }
  const double side = p.head<2>().norm() - radius_;
  const double cap = std::abs(p.z()) - half_;
  if (side > cap) return facing(aroundAxis(p, 1, 0), side);
  return facing({0, 0, std::copysign(1.0, p.z())}, cap);
}

double Cylinder::support(const Eigen::Vector3d& n) const {
  return radius_ * n.head<2>().norm() + half_ * std::abs(n.z());
}

Cone::Cone(double radius, double length)
    : Solid(requireSizes("fcl::Cone", radius, length)),
      radius_(radius),
      half_(0.5 * length),
      slant_(std::hypot(radius, length)),
      side_(slant_ > kTiny ? Eigen::Vector2d(length / slant_, radius / slant_)
                           : Eigen::Vector2d(0, 1)) {}

// In the half-plane through p the cone is a triangle. Coordinates are relative to its rim.
Nearest Cone::nearest(const Eigen::Vector3d& p) const {
  const Eigen::Vector2d x(p.head<2>().norm() - radius_, p.z() + half_);
  if (x.y() <= 0 && x.x() <= 0) return facing(-Eigen::Vector3d::UnitZ(), -x.y());
  const Eigen::Vector2d up(-side_.y(), side_.x());
  const double out = side_.dot(x);
  if (out <= 0 && x.y() >= 0 && x.x() <= 0 && up.dot(x) <= slant_) {
    if (-x.y() > out) return facing(-Eigen::Vector3d::UnitZ(), -x.y());
    return facing(aroundAxis(p, side_.x(), side_.y()), out);
  }
  const double along = up.dot(x);
  const Eigen::Vector2d d = out * side_ + (along - std::clamp(along, 0.0, slant_)) * up;
  const double length = d.norm();
  const Eigen::Vector2d normal = length > kTiny ? Eigen::Vector2d(d / length) : side_;
  return facing(aroundAxis(p, normal.x(), normal.y()), length);
}

double Cone::support(const Eigen::Vector3d& n) const {
  return std::max(half_ * n.z(), radius_ * n.head<2>().norm() - half_ * n.z());
}

Ellipsoid::Ellipsoid(const Eigen::Vector3d& radii)
    : Solid(radii.sum()),
      scale_(std::max(radii.maxCoeff(), 1e-90)),
      radii_((radii.array() / scale_).max(kEps)) {
  for (const double radius : {radii.x(), radii.y(), radii.z()}) {
    requireNonNegative("fcl::Ellipsoid", "a radius", radius);
  }
}

// With radii a and their least m, the nearest point is a_i^2 y_i / (u + a_i^2 - m^2) for the u > 0
// that puts it on the surface. The reciprocal of its norm in units of a is concave in u, so
// Newton's method rises to that root from below. No y_i is left at zero, where there may be no
// root.
Nearest Ellipsoid::nearest(const Eigen::Vector3d& p) const {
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
  return facing(normal, (y / radii_).square().sum() < 1 ? -distance : distance);
}

double Ellipsoid::support(const Eigen::Vector3d& n) const {
  return scale_ * (radii_ * n.array()).matrix().norm();
}

}  // namespace fcl_curves::detail
