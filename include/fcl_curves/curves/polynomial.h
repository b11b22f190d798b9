#pragma once

#include <complex>
#include <memory>
#include <optional>
#include <vector>

#include <Eigen/Geometry>

#include "fcl_curves/curve.h"

// Polynomials in the bases that planners use, of degree 100 at most. Bounds hold for the exact
// polynomial that the given numbers define. See curves.h for what every family refuses.

namespace fcl_curves {

/// The sum of coefficients[k] s^k, on the piece's own clock s from 0 to `duration`.
struct PolynomialPiece {
  double duration = 0;  ///< More than zero.
  std::vector<Eigen::Vector3d> coefficients;
};

/// The pieces one after another from `start_time`; their degrees may differ. The times of the
/// joints are rounded to doubles, and a duration too short to advance the time is refused. Where a
/// piece ends away from the next one's start, a straight line bridges the gap.
std::shared_ptr<const Curve> makePiecewisePolynomial(const std::vector<PolynomialPiece>& pieces,
                                                     double start_time = 0);

/// The polynomial of least degree that is at points[i] at nodes[i]. The nodes increase strictly.
/// The domain runs from the first node to the last unless it is given, as Gauss nodes need.
std::shared_ptr<const Curve> makeLagrangeInterpolant(const std::vector<Eigen::Vector3d>& points,
                                                     const std::vector<double>& nodes,
                                                     std::optional<Interval> domain = {});

/// The sum of coefficients[k] P_k(x), where x runs from -1 to 1 over a domain of positive width.
std::shared_ptr<const Curve> makeLegendreSeries(const std::vector<Eigen::Vector3d>& coefficients,
                                                Interval domain = {-1, 1});

/// The same with Chebyshev's T_k(x). The first coefficient is not halved.
std::shared_ptr<const Curve> makeChebyshevSeries(const std::vector<Eigen::Vector3d>& coefficients,
                                                 Interval domain = {-1, 1});

/// The Pythagorean-hodograph curve on [0, 1] that leaves `start` with the derivative A(t) i A*(t).
/// `preimage` holds the Bernstein coefficients of A, at most 50. The curve's arcLengthBound() is
/// its exact arc length, rounded up.
std::shared_ptr<const Curve> makePythagoreanHodograph(
    const Eigen::Vector3d& start, const std::vector<Eigen::Quaterniond>& preimage);

/// The same in the plane z = 0, with the derivative x' + i y' = w(t)^2.
std::shared_ptr<const Curve> makePlanarPythagoreanHodograph(
    const Eigen::Vector2d& start, const std::vector<std::complex<double>>& preimage);

}  // namespace fcl_curves
