#pragma once

#include <memory>
#include <vector>

#include "fcl_curves/curve.h"

namespace fcl_curves {

/// A rational B-spline. The degree, the control points (not multiplied by their weights) and the
/// knots are as for BSpline, and so is the domain. There is one weight for each point; the weights
/// are more than zero, and the largest is at most 1e12 times the smallest. Throws
/// std::invalid_argument otherwise.
std::shared_ptr<const Curve> makeNurbs(int degree,
                                       const std::vector<Eigen::Vector3d>& control_points,
                                       const std::vector<double>& knots,
                                       const std::vector<double>& weights);

}  // namespace fcl_curves
