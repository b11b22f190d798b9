#pragma once

#include <cstdint>
#include <vector>

#include "cli/surroundings.h"

namespace fcl_curves::cli {

/// A parallel view along one of the world's axes, on a grid of cells.
struct View {
  int right = 0;  ///< The world's axes that point right, up and along the line of sight.
  int up = 1;
  int along = 2;
  int columns = 0;
  int rows = 0;
  Eigen::Vector2d corner = Eigen::Vector2d::Zero();  ///< The lower left one.
  Eigen::Vector2d cell = Eigen::Vector2d::Ones();    ///< Its width is a multiple of its height.
  /// For each cell, the stretch of the line of sight that counts as in line with the paths.
  std::vector<Interval> slab;

  /// Cells are stored column by column, from the bottom.
  std::size_t index(int column, int row) const {
    return static_cast<std::size_t>(column) * rows + row;
  }

  /// Gives each cell the depth of the path that passes nearest to it, widened by `reach`. So the
  /// view cuts through the world along the paths, and a window that one flies through is a gap.
  void followPaths(const std::vector<std::vector<Eigen::Vector3d>>& paths, double reach);
};

enum class Shade : std::uint8_t {
  kEmpty,
  kBeside,  ///< An obstacle is there, but in front of the slab or behind it.
  kInSlab,
};

/// The shade of each cell.
std::vector<Shade> silhouette(const Surroundings& world, UnknownSpace unknown_space,
                              const View& view);

}  // namespace fcl_curves::cli
