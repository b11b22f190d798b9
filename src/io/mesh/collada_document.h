#pragma once

#include <string>
#include <string_view>
#include <vector>

// Prepares a COLLADA file for Assimp: rewrites what is valid and would be misread, refuses what
// cannot be mended, and notes what is passed over.

namespace fcl_curves::io::detail {

struct ColladaDocument {
  std::string text;  ///< To be handed to Assimp.
  double faces = 0;  ///< How many faces and lines it must find, with every instance counted.
  std::vector<std::string> notes;
};

/// Takes decoded text, and throws ReadError.
ColladaDocument prepareCollada(std::string text, const std::string& file);

}  // namespace fcl_curves::io::detail
