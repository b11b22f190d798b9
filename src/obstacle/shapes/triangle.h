#pragma once

#include <algorithm>
#include <array>

#include <fcl/geometry/shape/triangle_p.h>

#include "obstacle/shape.h"

namespace fcl_curves::detail {

/// A triangle of any shape, down to a segment or a point.
///
/// It works in an orthonormal frame along the longest edge, so that a sliver's nearest point and
/// the direction across a tiny gap are both right to rounding.
class Triangle : public ShapeDefaults<fcl::TrianglePd, fcl::GEOM_TRIANGLE> {
 public:
  /// FCL has no distance to a lone triangle, and returns -1 for a mesh's if it has no area.
  static constexpr bool kFclFails = true;

  Triangle() = default;
  explicit Triangle(const fcl::TrianglePd& shape) : Triangle(shape.a, shape.b, shape.c) {}
  Triangle(const Eigen::Vector3d& a, const Eigen::Vector3d& b, const Eigen::Vector3d& c);

  /// It refers to this object.
  ConvexSet convexSet() const { return ConvexSet::hull(corners_.data(), 3); }

  Nearest nearest(const Eigen::Vector3d& p) const;

  double support(const Eigen::Vector3d& n) const {
    return std::max({n.dot(corners_[0]), n.dot(corners_[1]), n.dot(corners_[2])});
  }

  double magnitude() const { return magnitude_; }

 private:
  /// One of the two shorter edges, from the base up to the apex.
  struct Side {
    Eigen::Vector2d direction;
    double length;
  };

  Eigen::Vector2d offsetInPlane(double x, double y) const;

  std::array<Eigen::Vector3d, 3> corners_;  // The base's ends, then the apex.
  Eigen::Vector3d x_axis_;
  Eigen::Vector3d y_axis_;
  Eigen::Vector3d z_axis_;
  double base_;
  bool flat_;
  Side left_;
  Side right_;
  double magnitude_;
};

}  // namespace fcl_curves::detail
