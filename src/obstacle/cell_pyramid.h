#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

// A set of cells in a plane, with a quadtree over it. The cells are bits, in tiles of 8 by 8. For
// each aligned square of 8, 16, 32... cells the tree keeps the least rectangle around the set's
// cells there. A rectangle that the set fills is a leaf, so a straight wall is a few leaves however
// long it is. It takes linear time to build, and 0.3 bytes for each cell whatever the pattern.

namespace fcl_curves::detail {

/// The cells from (x0, y0) to (x1, y1), both included.
struct CellRange {
  std::uint32_t x0, y0, x1, y1;
};

class CellPyramid {
 public:
  /// A CellRange and the flags below. Zero stands for no cells.
  using Node = std::uint64_t;
  using Nodes = std::array<Node, 8>;

  static constexpr int kMostBits = 30;  ///< Of a column and a row together.
  static constexpr Node kPresent = Node{1} << 60;
  static constexpr Node kFilled = Node{1} << 61;

  /// The number of bits that count from 0 to `cells` - 1.
  static int bitsFor(std::size_t cells);
  static std::size_t tilesFor(std::size_t cells) { return (cells + 7) / 8; }

  /// `tiles` are in rows. Cell (x, y) is bit x % 8 + 8 (y % 8) of tile (x / 8, y / 8).
  CellPyramid(std::size_t width, std::size_t height, std::vector<std::uint64_t> tiles);

  bool contains(std::size_t x, std::size_t y) const {
    return (tiles_[y / 8 * levels_[0].width + x / 8] >> (x % 8 + 8 * (y % 8)) & 1) != 0;
  }

  Node root() const { return levels_.back().nodes[0]; }

  CellRange range(Node node) const {
    const Node last = node >> kMostBits;
    return {static_cast<std::uint32_t>(node & x_mask_),
            static_cast<std::uint32_t>((node & kCornerMask) >> x_bits_),
            static_cast<std::uint32_t>(last & x_mask_),
            static_cast<std::uint32_t>((last & kCornerMask) >> x_bits_)};
  }

  /// Whether a node lies within one tile. One that does not has at most four children.
  bool isInOneTile(Node node) const { return spread(range(node)) < 8; }

  /// Lists and counts the nodes that together are the cells of one that is not filled.
  int children(Node node, Nodes& parts) const;

 private:
  static constexpr Node kCornerMask = (Node{1} << kMostBits) - 1;

  struct Level {
    std::size_t width;
    std::size_t height;
    std::vector<Node> nodes;
  };

  /// Its highest bit is half the side of the least aligned square around the range.
  static std::uint32_t spread(const CellRange& r) { return (r.x0 ^ r.x1) | (r.y0 ^ r.y1); }

  Node makeNode(const CellRange& range, bool is_filled) const;
  Node nodeOfBits(std::uint64_t bits, std::uint32_t x, std::uint32_t y) const;
  Node joined(const Nodes& parts, int count) const;
  static int quadrants(const Level& level, std::size_t x, std::size_t y, Nodes& parts);
  int splitTile(const CellRange& range, Nodes& parts) const;

  int x_bits_;
  Node x_mask_;
  std::vector<std::uint64_t> tiles_;
  std::vector<Level> levels_;  // From the tiles up to one node.
};

}  // namespace fcl_curves::detail
