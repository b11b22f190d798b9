#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "fcl_curves/curve.h"

// Curves that are at points[i] at times[i]. The times increase strictly; an empty list stands for
// 0, 1, 2, ... Points may repeat, and a single one is a hover on a domain of zero width. Time and
// memory are linear in the number of points. See curves.h for what every family refuses.

namespace fcl_curves {

/// Straight lines, each at constant speed.
std::shared_ptr<const Curve> makePolyline(const std::vector<Eigen::Vector3d>& points,
                                          const std::vector<double>& times = {});

/// Cubic pieces with the given velocity at each point.
std::shared_ptr<const Curve> makeCubicHermiteSpline(const std::vector<Eigen::Vector3d>& points,
                                                    const std::vector<Eigen::Vector3d>& velocities,
                                                    const std::vector<double>& times);

/// Quintic pieces with the given velocity and acceleration at each point.
std::shared_ptr<const Curve> makeQuinticHermiteSpline(
    const std::vector<Eigen::Vector3d>& points, const std::vector<Eigen::Vector3d>& velocities,
    const std::vector<Eigen::Vector3d>& accelerations, const std::vector<double>& times);

/// The cubic spline with continuous acceleration. An end has the given velocity, or else no
/// acceleration (a natural spline).
std::shared_ptr<const Curve> makeCubicSpline(
    const std::vector<Eigen::Vector3d>& points, const std::vector<double>& times = {},
    const std::optional<Eigen::Vector3d>& start_velocity = {},
    const std::optional<Eigen::Vector3d>& end_velocity = {});

}  // namespace fcl_curves
