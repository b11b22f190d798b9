#pragma once

#include <memory>
#include <string>

#include <fcl/geometry/octree/octree.h>

#include "fcl_curves/io/read_error.h"

namespace fcl_curves::io {

/// Reads an octomap, .bt or .ot, as FCL geometry. Colours are dropped. Throws ReadError for a file
/// that is missing, truncated, corrupt or too large, or whose tree is empty.
std::shared_ptr<fcl::OcTreed> readMap(const std::string& file);

}  // namespace fcl_curves::io
