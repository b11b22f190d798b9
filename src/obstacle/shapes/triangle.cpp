#include "obstacle/shapes/triangle.h"

#include <Eigen/Geometry>

#include "math/require.h"

namespace fcl_curves::detail {

Triangle::Triangle(const Eigen::Vector3d& a, const Eigen::Vector3d& b, const Eigen::Vector3d& c) {
  for (const Eigen::Vector3d* corner : {&a, &b, &c}) {
    if (!isFinite(*corner)) requireFinite("fcl_curves", "a triangle's vertex", *corner);
  }
  const double ab = (b - a).squaredNorm();
  const double bc = (c - b).squaredNorm();
  const double ca = (a - c).squaredNorm();
  if (ab >= bc && ab >= ca) {
    corners_ = {a, b, c};
  } else if (bc >= ca) {
    corners_ = {b, c, a};
  } else {
    corners_ = {c, a, b};
  }
  const double base2 = std::max({ab, bc, ca});
  base_ = std::sqrt(base2);
  // The frame moves the nearest point by at most 8 kEps of the base.
  magnitude_ = detail::magnitude(corners_[0]) + 2 * base_;
  x_axis_ = Eigen::Vector3d::UnitX();
  if (base2 >= kLeastSquare) x_axis_ = (corners_[1] - corners_[0]) * (1 / base_);

  const Eigen::Vector3d apex = corners_[2] - corners_[0];
  const double x = apex.dot(x_axis_);
  Eigen::Vector3d rise = apex - x * x_axis_;
  rise -= rise.dot(x_axis_) * x_axis_;  // Twice, since the first step cancels for a sliver.
  const double y2 = rise.squaredNorm();
  flat_ = y2 < std::max(square(4 * kEps) * base2, kLeastSquare);
  const double y = std::sqrt(y2);
  y_axis_ = flat_ ? x_axis_.unitOrthogonal() : Eigen::Vector3d(rise * (1 / y));
  z_axis_ = x_axis_.cross(y_axis_);

  const auto side = [&](double run) {
    const double length = std::sqrt(square(run) + y2 + kLeastSquare);
    return Side{Eigen::Vector2d(run, y) * (1 / length), length};
  };
  left_ = side(x);
  right_ = side(base_ - x);
}

// The vector to (x, y) from the nearest point of the triangle. The angles at the base are acute.
Eigen::Vector2d Triangle::offsetInPlane(double x, double y) const {
  if (y <= 0 || flat_) return {x - std::clamp(x, 0.0, base_), y};
  // Each side is seen from its foot, with x pointing inward.
  const auto out = [y](const Side& side, double inward) {
    return side.direction.x() * y - side.direction.y() * inward;
  };
  const auto beyond = [y](const Side& side, double inward) {
    const double along = side.direction.x() * inward + side.direction.y() * y;
    return along - std::clamp(along, 0.0, side.length);
  };
  const auto offset = [&](const Side& side, double inward) -> Eigen::Vector2d {
    return out(side, inward) * Eigen::Vector2d(-side.direction.y(), side.direction.x()) +
           beyond(side, inward) * side.direction;
  };
  const bool past_right = out(right_, base_ - x) > 0;
  if (out(left_, x) > 0 && !(past_right && beyond(left_, x) > 0)) return offset(left_, x);
  if (!past_right) return Eigen::Vector2d::Zero();
  const Eigen::Vector2d mirrored = offset(right_, base_ - x);
  return {-mirrored.x(), mirrored.y()};
}

Nearest Triangle::nearest(const Eigen::Vector3d& p) const {
  const Eigen::Vector3d local = p - corners_[0];
  const Eigen::Vector2d flat = offsetInPlane(local.dot(x_axis_), local.dot(y_axis_));
  const double z = local.dot(z_axis_);
  const double length2 = flat.squaredNorm() + square(z);
  if (length2 < kLeastSquare) return {z_axis_, 0, support(z_axis_)};
  const double length = std::sqrt(length2);
  const Eigen::Vector3d normal =
      (flat.x() * x_axis_ + flat.y() * y_axis_ + z * z_axis_) * (1 / length);
  return {normal, length, support(normal)};
}

}  // namespace fcl_curves::detail
