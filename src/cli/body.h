#pragma once

// The vehicle's shape, from --footprint or --body. Bad input throws.

#include <string>
#include <vector>

#include "cli/report.h"
#include "fcl_curves/rigid_body.h"

namespace fcl_curves::cli {

struct Body {
  RigidBody shape;
  Input input;       ///< Its name is the option's text.
  double reach = 0;  ///< From its origin to its farthest point.
  /// Of a footprint, whose solid stands between `heights`; else empty.
  std::vector<Eigen::Vector2d> corners = {};
  Interval heights = {};
  std::vector<std::string> notes = {};
};

/// From a list of corners in Nav2's notation.
Body parseFootprint(const std::string& text, Interval heights);

/// From "box:L,W,H", or else from a mesh file.
Body loadBody(const std::string& text);

}  // namespace fcl_curves::cli
