#pragma once

#include <fcl/geometry/collision_geometry.h>

#include "obstacle/primitive.h"

namespace fcl_curves::detail {

/// One of FCL's shapes as a primitive. Boxes, spheres and polygons are primitives of their own,
/// which the search inlines.
class Solid {
 public:
  virtual Nearest nearest(const Eigen::Vector3d& p) const = 0;
  virtual double support(const Eigen::Vector3d& n) const = 0;
  double magnitude() const { return magnitude_; }

 protected:
  explicit Solid(double magnitude) : magnitude_(magnitude) {}
  ~Solid() = default;

  Nearest facing(const Eigen::Vector3d& normal, double distance) const {
    return {normal, distance, support(normal)};
  }

 private:
  double magnitude_;
};

/// Takes a Solid that lives for the length of the call, so that none is allocated.
class SolidUser {
 public:
  virtual void use(const Solid& solid) = 0;

 protected:
  ~SolidUser() = default;
};

/// Hands `shape` to `user`. Throws std::invalid_argument if it is not one of those, or has a
/// size that is negative or not finite.
void withSolid(const fcl::CollisionGeometryd& shape, SolidUser& user);

}  // namespace fcl_curves::detail
