#pragma once

#include <string>
#include <vector>

#include "fcl_curves/io/occupancy_grid.h"
#include "io/map/image.h"

// An occupancy grid from map_server's two files: a YAML file of settings, and the image it names.

namespace fcl_curves::io::detail {

struct GridSettings {
  enum class Mode { kTrinary, kScale, kRaw };

  std::string image;  ///< As the file names it.
  double resolution = 0;
  Eigen::Vector3d origin = Eigen::Vector3d::Zero();  ///< x, y and yaw.
  double free = 0;
  double occupied = 0;
  Mode mode = Mode::kTrinary;
  bool negate = false;
  std::vector<std::string> notes;
};

/// Takes decoded text.
GridSettings parseGridSettings(const std::string& text, const std::string& file);

GridMap makeGridMap(const GridSettings& settings, const GrayImage& image, const std::string& file);

/// Both steps, with the image read from beside `file`.
GridMap parseGridMap(const std::string& text, const std::string& file);

}  // namespace fcl_curves::io::detail
