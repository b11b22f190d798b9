#pragma once

#include <string>
#include <string_view>

namespace fcl_curves::io::detail {

/// Throws ReadError for COLLADA that Assimp would read in part or wrongly, with at most a line in
/// its log, or follow without end or out of bounds. Returns how many faces and lines the scene
/// holds, with every instance counted.
double checkCollada(std::string_view text, const std::string& file);

}  // namespace fcl_curves::io::detail
