#pragma once

#include <memory>
#include <vector>

#include "fcl_curves/curve.h"

namespace fcl_curves {

namespace detail {
struct BSplinePieces;
}  // namespace detail

/// A B-spline, clamped or not, on [knots[degree], knots[number of control points]].
class BSpline final : public Curve {
 public:
  /// Takes all knots: control_points.size() + degree + 1 of them, in non-decreasing order. Where a
  /// knot repeats more than `degree` times and the spline jumps, a straight line bridges the jump.
  /// Throws std::invalid_argument for a degree outside 0..500, too few points, a value that is not
  /// finite, miscounted or decreasing knots, a domain of zero width, or pieces that need more than
  /// 20 million Bezier control points.
  BSpline(int degree, std::vector<Eigen::Vector3d> control_points, std::vector<double> knots);

  int degree() const;
  const std::vector<Eigen::Vector3d>& controlPoints() const;
  const std::vector<double>& knots() const;

  /// The weight of each control point in point(t).
  std::vector<double> basis(double t) const;

  Interval domain() const override;
  Eigen::Vector3d point(double t) const override;
  Eigen::Vector3d derivative(double t) const override;
  double arcLengthBound(Interval span) const override;
  Enclosure enclose(Interval span) const override;
  double splitPoint(Interval span) const override;

 private:
  friend struct detail::BSplinePieces;

  struct Data;
  const Curve& pieces() const;

  std::shared_ptr<Data> data_;
};

}  // namespace fcl_curves
