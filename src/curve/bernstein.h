#pragma once

#include "fcl_curves/curve.h"

// Polynomials on [0, 1] in the Bernstein basis, given by degree + 1 control points.

namespace fcl_curves::detail {

/// Binomial coefficients of twice this degree still fit a double.
inline constexpr int kMaxDegree = 500;

Eigen::Vector3d bernsteinPoint(const Eigen::Vector3d* points, int degree, double u);
Eigen::Vector3d bernsteinDerivative(const Eigen::Vector3d* points, int degree, double u);

/// At least the integral of the squared derivative over `span`, in closed form.
double bernsteinSquaredSpeedIntegral(const Eigen::Vector3d* points, int degree, Interval span);

/// Encloses the arc over `span`, whose ends may each carry a relative error of 2 kEps.
Enclosure encloseBernstein(const Eigen::Vector3d* points, int degree, Interval span);

}  // namespace fcl_curves::detail
