#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <Eigen/Core>

// Signs in a table's values that it is not what its columns were taken for.

namespace fcl_curves::io::detail {

/// Whether z, as an angle in radians or degrees, points along the path in x and y, as a car's
/// heading does, forwards or in reverse.
bool zFollowsHeading(const std::vector<Eigen::Vector3d>& points);

/// Whether the yaws point along the path if they are counted from the y axis, as those of some
/// racing lines are.
bool yawsCountFromY(const std::vector<Eigen::Vector3d>& points, const std::vector<double>& yaws);

/// The first waypoint that has the time of the one before it and is too far from it for that to be
/// a logger's coarse clock or second sample. Such rows are more likely another vehicle's.
std::optional<std::size_t> firstJumpAtOneTime(const std::vector<Eigen::Vector3d>& points,
                                              const std::vector<double>& times);

/// Whether the first waypoints, with these labels, are those of several vehicles: time restarts
/// with a new label, or the labels take turns and the path leaps to and fro between them. `times`
/// has one for each point, or none.
bool labelsLookLikeVehicles(const std::vector<std::string_view>& labels,
                            const std::vector<Eigen::Vector3d>& points,
                            const std::vector<double>& times);

}  // namespace fcl_curves::io::detail
