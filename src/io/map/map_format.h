#pragma once

#include <string>
#include <string_view>

namespace fcl_curves::io::detail {

enum class MapFormat { kOctomap, kGrid, kCloud };

/// Which reader a map is for, by its first bytes. What is of no known format is left to the
/// octomap's reader to refuse. Throws ReadError for a grid's image without its YAML file.
MapFormat mapFormatOf(std::string_view bytes, const std::string& file);

}  // namespace fcl_curves::io::detail
