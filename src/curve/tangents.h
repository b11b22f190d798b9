#pragma once

#include <vector>

#include "fcl_curves/curve.h"

// The direction in which a curve heads, piece by piece and in closed form. An Enclosure bounds
// where a curve is, but not where it points, so a family has to state this besides.

namespace fcl_curves::detail {

/// At the share u of `span`, the curve heads along the polynomial with the Bernstein coefficients
/// `direction`, turned about z by turn * u + sharpness * u^2 / 2. Its length means nothing, but is
/// zero where the curve stops. Only a constant polynomial is ever turned.
struct Tangent {
  Interval span;
  std::vector<Eigen::Vector3d> direction;
  double error = 0;       ///< At least the polynomial's distance from the true one.
  double time_error = 0;  ///< At least the distance of the span's ends from the true ones.
  double turn = 0;
  double sharpness = 0;
};

/// A second base of the curves that know their tangents.
class HasTangents {
 public:
  /// In order. Together they cover the domain.
  virtual std::vector<Tangent> tangents() const = 0;

 protected:
  ~HasTangents() = default;
};

/// Throws std::invalid_argument for a curve that does not know them.
std::vector<Tangent> tangentsOf(const Curve& curve);

/// The Bernstein coefficients of a polynomial, from those of 1, u, u^2...
std::vector<Eigen::Vector3d> bernsteinOfPowers(const std::vector<Eigen::Vector3d>& powers);

/// The tangent of a polynomial that is within `error` of the one with these control points.
Tangent bezierTangent(Interval span, const Eigen::Vector3d* points, int degree, double error);

/// The tangent of a rational curve with these control points, each as (weight * point, weight).
/// Each errs by at most `error` times its weight, and a weight by `weight_error` of itself.
Tangent rationalTangent(Interval span, const Eigen::Vector4d* points, int degree, double error,
                        double weight_error);

/// The part over `span`, which is the share `u` of the whole.
Tangent partOf(Tangent whole, Interval u, Interval span);

/// The parts that lie within `span`.
std::vector<Tangent> tangentsWithin(const std::vector<Tangent>& tangents, Interval span);

/// The tangent of the curve's image. Throws std::invalid_argument if it is turned, and the map does
/// not keep angles as seen from above.
Tangent mappedTangent(Tangent tangent, const Eigen::Matrix3d& linear);

}  // namespace fcl_curves::detail
