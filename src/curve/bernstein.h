#pragma once

#include <array>

#include "fcl_curves/curve.h"

// Polynomials on [0, 1] in the Bernstein basis, given by degree + 1 control points.

namespace fcl_curves::detail {

/// Binomial coefficients of twice this degree still fit a double.
inline constexpr int kMaxDegree = 500;

/// Up to this degree, control points are kept and halved where that is faster than enclosing.
inline constexpr int kMaxHalvedDegree = 63;

Eigen::Vector3d bernsteinPoint(const Eigen::Vector3d* points, int degree, double u);
Eigen::Vector3d bernsteinDerivative(const Eigen::Vector3d* points, int degree, double u);

/// At least the integral of the squared derivative over `span`, in closed form.
double bernsteinSquaredSpeedIntegral(const Eigen::Vector3d* points, int degree, Interval span);

/// Encloses the arc over `span`, whose ends may each carry a relative error of 2 kEps.
Enclosure encloseBernstein(const Eigen::Vector3d* points, int degree, Interval span);

/// The least and the greatest corner of a box around the whole curve, within about one per cent of
/// its diagonal of the least such box. The degree is at most kMaxHalvedDegree.
std::array<Eigen::Vector3d, 2> bernsteinBox(const Eigen::Vector3d* points, int degree);

}  // namespace fcl_curves::detail
