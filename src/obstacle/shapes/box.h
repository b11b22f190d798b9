#pragma once

#include <algorithm>

#include <fcl/geometry/shape/box.h>

#include "obstacle/shape.h"

namespace fcl_curves::detail {

/// An axis-aligned box: FCL's shape, or a cell of a map.
struct Box : ShapeDefaults<fcl::Boxd, fcl::GEOM_BOX> {
  static constexpr bool kIsInlined = true;

  Eigen::Vector3d lower;
  Eigen::Vector3d upper;

  Box(const Eigen::Vector3d& least, const Eigen::Vector3d& most) : lower(least), upper(most) {}
  explicit Box(const fcl::Boxd& shape) : lower(-0.5 * shape.side), upper(0.5 * shape.side) {
    for (int i = 0; i < 3; ++i) requireNonNegative("fcl::Box", "a side", shape.side[i]);
  }

  ConvexSet convexSet() const { return ConvexSet::box(lower, upper); }

  /// For a cell that may be so huge that its size would swamp the rounding allowance. With d its
  /// distance from the region's centre, its nearest point to any point of the region is within
  /// d + 2 radius of that centre. What lies beyond twice that is cut off.
  ConvexSet convexSet(const Region& region) const {
    const auto clamped = [&](const Eigen::Vector3d& p) -> Eigen::Vector3d {
      return p.cwiseMax(lower).cwiseMin(upper);
    };
    const Eigen::Vector3d& c = region.center;
    const auto range = Eigen::Vector3d::Constant(4 * (region.radius + (clamped(c) - c).norm()));
    return ConvexSet::box(clamped(c - range), clamped(c + range));
  }

  /// FCL's nearest point of a cell, unless that is endless.
  std::optional<Eigen::Vector3d> fclNearest(const Eigen::Vector3d& p,
                                            fcl::GJKSolverType solver) const {
    if (!isFinite(Eigen::Vector3d(upper - lower))) return std::nullopt;
    const Eigen::Vector3d center = 0.5 * (lower + upper);
    const auto found = stockNearest(fcl::Boxd(upper - lower), p - center, solver);
    return found ? std::optional<Eigen::Vector3d>(*found + center) : std::nullopt;
  }

  Nearest nearest(const Eigen::Vector3d& p) const {
    const Eigen::Vector3d q = p.cwiseMax(lower).cwiseMin(upper);
    const Eigen::Vector3d d = p - q;
    const double length2 = d.squaredNorm();
    if (length2 < kLeastSquare) return nearestFace(p);
    const double length = std::sqrt(length2);
    const Eigen::Vector3d normal = d * (1 / length);
    // The normal is exactly zero along each axis on which q is not extreme.
    return {normal, length, normal.dot(q)};
  }

  double support(const Eigen::Vector3d& n) const {
    return n.cwiseProduct(lower).cwiseMax(n.cwiseProduct(upper)).sum();
  }

  /// Only coordinates of the points nearest to the arc enter a bound, so size does not matter.
  static double magnitude() { return 0; }

 private:
  Nearest nearestFace(const Eigen::Vector3d& p) const {
    Eigen::Index axis = 0;
    const double distance = (p - upper).cwiseMax(lower - p).maxCoeff(&axis);
    if (p[axis] - upper[axis] == distance) {
      return {Eigen::Vector3d::Unit(axis), distance, upper[axis]};
    }
    return {-Eigen::Vector3d::Unit(axis), distance, -lower[axis]};
  }
};

}  // namespace fcl_curves::detail
