#pragma once

#include <vector>

#include "fcl_curves/curve.h"

namespace fcl_curves {

/// A Bezier curve on [0, 1].
class Bezier final : public Curve {
 public:
  /// The degree is one less than the number of points, and at most 500. One point is a hover.
  /// Throws std::invalid_argument for no points, too many, or a point that is not finite.
  explicit Bezier(std::vector<Eigen::Vector3d> control_points);

  const std::vector<Eigen::Vector3d>& controlPoints() const { return control_points_; }

  /// The weight of each control point in point(t).
  std::vector<double> basis(double t) const;

  Interval domain() const override { return {0, 1}; }
  Eigen::Vector3d point(double t) const override;
  Eigen::Vector3d derivative(double t) const override;
  Enclosure enclose(Interval span) const override;

 private:
  double squaredSpeedIntegral(Interval span) const override;
  int degree() const { return static_cast<int>(control_points_.size()) - 1; }

  std::vector<Eigen::Vector3d> control_points_;
};

}  // namespace fcl_curves
