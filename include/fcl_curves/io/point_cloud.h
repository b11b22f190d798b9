#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fcl_curves/io/read_error.h"
#include "fcl_curves/point_cloud.h"

namespace fcl_curves::io {

struct CloudFile {
  /// The points in the file's order, those with no return included.
  std::shared_ptr<PointCloud> cloud;
  /// What the user should know, such as fields that were not read.
  std::vector<std::string> notes;
};

/// Reads a PCD file (text, binary or compressed) or a PLY file without faces. Each point gets
/// `radius`, or the value of its field "radius" if that is larger. Throws ReadError for a file that
/// is missing or does not match its header.
CloudFile readPointCloud(const std::string& file, double radius = 0);

}  // namespace fcl_curves::io
