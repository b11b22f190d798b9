#pragma once

#include <algorithm>

#include "obstacle/primitive.h"

namespace fcl_curves::detail {

/// An axis-aligned box, which is also an octree's cell.
struct Box {
  Eigen::Vector3d lower;
  Eigen::Vector3d upper;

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
