#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "fcl_curves/io/map.h"
#include "io/text.h"

// Octomaps from files, and from the bytes that a message carries.

namespace fcl_curves::io::detail {

struct OctomapFile {
  std::shared_ptr<fcl::OcTreed> tree;
  std::vector<std::string> notes;  ///< What the file holds that was not read.
};

/// A whole .bt or .ot file.
OctomapFile parseOctomapFile(std::string_view bytes, const std::string& file);

/// The fields of octomap_msgs/Octomap: `data` is a file's body, without the header. Returns null if
/// there is no data, as for a map with no cells. Throws ReadError at `place` for an unknown type, a
/// bad resolution, or data that is not one whole tree.
std::shared_ptr<fcl::OcTreed> parseOctomapData(std::string_view data, bool binary,
                                               std::string_view id, double resolution,
                                               const Place& place);

}  // namespace fcl_curves::io::detail
