#pragma once

#include <string_view>
#include <vector>

#include <Eigen/Core>

// Cutting a simple polygon into convex ones.

namespace fcl_curves::detail {

using Outline = std::vector<Eigen::Vector2d>;

/// Counter-clockwise polygons that together fill the outline, and have no corners but its own. It
/// may run in either sense and repeat a corner at once. Throws std::invalid_argument, in the name
/// of `who`, if it crosses or touches itself, has no area or over 1,000 corners, or is not finite.
std::vector<Outline> convexPieces(std::string_view who, Outline outline);

}  // namespace fcl_curves::detail
