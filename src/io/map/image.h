#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// The image of an occupancy grid, reduced to what Nav2's map_server looks at: a shade of eight bits
// for each pixel, and whether the pixel is opaque.

namespace fcl_curves::io::detail {

struct GrayImage {
  std::size_t width = 0;
  std::size_t height = 0;
  std::vector<std::uint8_t> shades;  ///< Row after row, from the top.
  std::vector<bool> transparent;     ///< Wholly or in part. Empty without an alpha channel.
  bool has_color = false;

  /// Sets the size. Throws ReadError if it is zero, or more than a grid can have.
  void setSize(std::size_t columns, std::size_t rows, const std::string& file);

  /// Adds a pixel from samples of 16 bits. Nav2 leaves colours to GraphicsMagick, which weighs
  /// them as Rec. 601 does.
  void add(unsigned red, unsigned green, unsigned blue) {
    has_color = has_color || red != green || red != blue;
    shades.push_back(
        static_cast<std::uint8_t>(((306 * red + 601 * green + 117 * blue) >> 10U) / 257));
  }
};

bool isPng(std::string_view bytes);
bool isNetpbm(std::string_view bytes);

/// A PGM, PPM or PNG image. Throws ReadError for any other, and if it does not match its header.
GrayImage parseImage(std::string bytes, const std::string& file);
GrayImage parsePng(std::string_view bytes, const std::string& file);

}  // namespace fcl_curves::io::detail
