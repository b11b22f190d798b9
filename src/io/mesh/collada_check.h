#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <tinyxml2.h>

namespace fcl_curves::io::detail {

/// Both are empty for what is absent.
std::string_view colladaAttribute(const tinyxml2::XMLElement& element, const char* name);
std::string_view colladaText(const tinyxml2::XMLElement* element);

struct ColladaScene {
  double faces = 0;                          ///< And lines, with every instance counted.
  std::vector<std::string> unused_geometry;  ///< The ids of meshes that no node of it shows.
};

/// Throws ReadError for COLLADA that Assimp would read in part or wrongly, with at most a line in
/// its log, or follow without end or out of bounds.
ColladaScene checkCollada(const tinyxml2::XMLElement& root, const std::string& file);

}  // namespace fcl_curves::io::detail
