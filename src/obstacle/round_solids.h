#pragma once

#include "obstacle/solid.h"

// Curved shapes, centred at the origin with their axis along z, as in FCL.

namespace fcl_curves::detail {

class Capsule final : public Solid {
 public:
  Capsule(double radius, double length);
  Nearest nearest(const Eigen::Vector3d& p) const override;
  double support(const Eigen::Vector3d& n) const override;

 private:
  double radius_;
  double half_;
};

class Cylinder final : public Solid {
 public:
  Cylinder(double radius, double length);
  Nearest nearest(const Eigen::Vector3d& p) const override;
  double support(const Eigen::Vector3d& n) const override;

 private:
  double radius_;
  double half_;
};

/// The tip is at the top.
class Cone final : public Solid {
 public:
  Cone(double radius, double length);
  Nearest nearest(const Eigen::Vector3d& p) const override;
  double support(const Eigen::Vector3d& n) const override;

 private:
  double radius_;
  double half_;
  double slant_;
  Eigen::Vector2d side_;  // The side's outward normal: radial, then z.
};

class Ellipsoid final : public Solid {
 public:
  explicit Ellipsoid(const Eigen::Vector3d& radii);
  Nearest nearest(const Eigen::Vector3d& p) const override;
  double support(const Eigen::Vector3d& n) const override;

 private:
  double scale_;
  Eigen::Array3d radii_;  // In units of scale_, and at least kEps.
};

}  // namespace fcl_curves::detail
