#include "obstacle/cell_pyramid.h"

#include <algorithm>

namespace fcl_curves::detail {
namespace {

// The bits of a range's cells in the tile that holds it.
std::uint64_t tileBitsOf(const CellRange& r) {
  const std::uint64_t row = (0xffU << r.x0 % 8) & (0xffU >> (7 - r.x1 % 8));
  const std::uint64_t all = ~std::uint64_t{0};
  return row * 0x0101010101010101 & all << 8 * (r.y0 % 8) & all >> 8 * (7 - r.y1 % 8);
}

std::uint64_t cellCount(const CellRange& r) {
  return std::uint64_t{r.x1 - r.x0 + 1} * (r.y1 - r.y0 + 1);
}

}  // namespace

int CellPyramid::bitsFor(std::size_t cells) {
  return cells <= 1 ? 0 : 64 - __builtin_clzll(cells - 1);
}

CellPyramid::CellPyramid(std::size_t width, std::size_t height, std::vector<std::uint64_t> tiles)
    : x_bits_(bitsFor(width)), x_mask_((Node{1} << x_bits_) - 1), tiles_(std::move(tiles)) {
  Level first{tilesFor(width), tilesFor(height), {}};
  first.nodes.reserve(tiles_.size());
  for (std::uint32_t y = 0; y < first.height; ++y) {
    for (std::uint32_t x = 0; x < first.width; ++x) {
      first.nodes.push_back(nodeOfBits(tiles_[y * first.width + x], 8 * x, 8 * y));
    }
  }
  levels_.push_back(std::move(first));

  while (levels_.back().nodes.size() > 1) {
    const Level& below = levels_.back();
    Level level{(below.width + 1) / 2, (below.height + 1) / 2, {}};
    level.nodes.reserve(level.width * level.height);
    Nodes parts;
    for (std::size_t y = 0; y < level.height; ++y) {
      for (std::size_t x = 0; x < level.width; ++x) {
        level.nodes.push_back(joined(parts, quadrants(below, 2 * x, 2 * y, parts)));
      }
    }
    levels_.push_back(std::move(level));
  }
}

CellPyramid::Node CellPyramid::makeNode(const CellRange& r, bool is_filled) const {
  const Node first = r.x0 | Node{r.y0} << x_bits_;
  const Node last = r.x1 | Node{r.y1} << x_bits_;
  return first | last << kMostBits | kPresent | (is_filled ? kFilled : 0);
}

// For some bits of the tile whose first cell is (x, y).
CellPyramid::Node CellPyramid::nodeOfBits(std::uint64_t bits, std::uint32_t x,
                                          std::uint32_t y) const {
  if (bits == 0) return 0;
  std::uint64_t columns = bits | bits >> 32;
  columns |= columns >> 16;
  columns = (columns | columns >> 8) & 0xff;
  const CellRange around{x + __builtin_ctzll(columns), y + __builtin_ctzll(bits) / 8,
                         x + 63 - __builtin_clzll(columns), y + (63 - __builtin_clzll(bits)) / 8};
  return makeNode(around, bits == tileBitsOf(around));
}

CellPyramid::Node CellPyramid::joined(const Nodes& parts, int count) const {
  if (count == 0) return 0;
  CellRange around = range(parts[0]);
  std::uint64_t filled_cells = 0;
  for (int i = 0; i < count; ++i) {
    const CellRange r = range(parts[i]);
    around = {std::min(around.x0, r.x0), std::min(around.y0, r.y0), std::max(around.x1, r.x1),
              std::max(around.y1, r.y1)};
    if ((parts[i] & kFilled) != 0) filled_cells += cellCount(r);
  }
  return makeNode(around, filled_cells == cellCount(around));
}

// Those of the four nodes from (x, y) on that have cells.
int CellPyramid::quadrants(const Level& level, std::size_t x, std::size_t y, Nodes& parts) {
  int count = 0;
  for (std::size_t row = y; row < std::min(y + 2, level.height); ++row) {
    for (std::size_t column = x; column < std::min(x + 2, level.width); ++column) {
      parts[count] = level.nodes[row * level.width + column];
      count += parts[count] != 0 ? 1 : 0;
    }
  }
  return count;
}

// Takes the first run of cells, with as many rows as repeat it, until none is left. If that makes
// too many rectangles, the tile's quarters are the children. A quarter has at most eight runs.
int CellPyramid::splitTile(const CellRange& r, Nodes& parts) const {
  const std::uint32_t x = r.x0 & ~7U;
  const std::uint32_t y = r.y0 & ~7U;
  const std::uint64_t bits = tiles_[y / 8 * levels_[0].width + x / 8] & tileBitsOf(r);
  int count = 0;
  std::uint64_t left = bits;
  for (; left != 0 && count < 8; ++count) {
    const std::uint32_t first = __builtin_ctzll(left);
    const std::uint32_t length =
        std::min<std::uint32_t>(__builtin_ctzll(~(left >> first & 0xff)), 8 - first % 8);
    CellRange block{x + first % 8, y + first / 8, x + first % 8 + length - 1, y + first / 8};
    std::uint64_t run = tileBitsOf(block);
    left &= ~run;
    for (run <<= 8; run != 0 && (left & run) == run; run <<= 8) {
      left &= ~run;
      ++block.y1;
    }
    parts[count] = makeNode(block, true);
  }
  if (left == 0) return count;

  count = 0;
  for (const int shift : {0, 4, 32, 36}) {
    parts[count] = nodeOfBits(bits & std::uint64_t{0x0f0f0f0f} << shift, x, y);
    count += parts[count] != 0 ? 1 : 0;
  }
  return count;
}

// The least aligned square around a node's cells holds no others, so its quarters are the children.
int CellPyramid::children(Node node, Nodes& parts) const {
  const CellRange r = range(node);
  if (spread(r) < 8) return splitTile(r, parts);
  const int shift = 31 - __builtin_clz(spread(r));
  return quadrants(levels_[shift - 3], r.x0 >> shift & ~1U, r.y0 >> shift & ~1U, parts);
}

}  // namespace fcl_curves::detail
