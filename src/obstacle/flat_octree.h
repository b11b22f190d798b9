#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "fcl_curves/options.h"

namespace fcl {
template <typename S>
class OcTree;
}  // namespace fcl

// A copy of what queries read from an fcl::OcTree, without pointers: which cells are occupied,
// uncertain or unknown under its thresholds, and their numbers in FCL's contacts. Lengths here are
// in cells of the finest level, so that every corner is a whole number.

namespace fcl_curves::detail {

using CellKey = std::array<std::int32_t, 3>;

/// The box between two corners of cells.
struct CellBox {
  CellKey lower;
  CellKey upper;
};

class FlatOctree {
 public:
  /// The octree is the cube from -kEdge to kEdge.
  static constexpr std::int32_t kEdge = 1 << 15;

  /// Throws std::invalid_argument for a cell whose occupancy is NaN.
  explicit FlatOctree(const fcl::OcTree<double>& tree);

  /// The leaves that are obstacles. Those below any one node are neighbours in the list.
  std::vector<CellBox> solidCells(UnknownSpace unknown_space) const;

  /// FCL's number for the solid leaf that holds the cell with this least corner, or -1.
  std::intptr_t idAt(const CellKey& corner) const;

 private:
  /// An inner node. Each mask has a bit for each child; a child that is in none is free.
  struct Node {
    std::uint32_t first_inner;  ///< Its inner children are neighbours in nodes_,
    std::uint32_t first_id;     ///< and the numbers of its known solid leaves in ids_.
    std::uint8_t inner;
    std::uint8_t occupied;
    std::uint8_t uncertain;  ///< Solid only where unknown space is.
    std::uint8_t unknown;
  };

  class Copier;

  void collect(const Node& node, const CellKey& corner, std::int32_t child_width,
               UnknownSpace unknown_space, std::vector<CellBox>& cells) const;

  std::vector<Node> nodes_;  // The first stands above the root, which is its child 0.
  std::vector<std::intptr_t> ids_;
};

}  // namespace fcl_curves::detail
