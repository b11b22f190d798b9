#pragma once

#include <string>

namespace paper {

/// Writes the three SVG files into `folder`, which is created if need be.
void drawPictures(const std::string& folder);

}  // namespace paper
