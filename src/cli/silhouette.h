#pragma once

#include <cstdint>
#include <vector>

#include "cli/world.h"

namespace fcl_curves::cli {

/// A parallel view along one of the world's axes, on a grid of square cells.
struct View {
  int right = 0;  ///< The world's axes that point right, up and along the line of sight.
  int up = 1;
  int along = 2;
  int columns = 0;
  int rows = 0;
  Eigen::Vector2d corner = Eigen::Vector2d::Zero();  ///< The lower left one.
  double cell = 1;
  /// For each column, the stretch of the line of sight that the vehicles pass through.
  std::vector<Interval> slab;
};

enum class Shade : std::uint8_t {
  kEmpty,
  kBeside,  ///< An obstacle is there, but in front of the slab or behind it.
  kInSlab,
};

/// The shade of each cell, column by column from the bottom. Its size does not depend on the
/// world's.
std::vector<Shade> silhouette(const World& world, UnknownSpace unknown_space, const View& view);

}  // namespace fcl_curves::cli
