#pragma once

#include <vector>

#include "math/floats.h"
#include "obstacle/flat_octree.h"

// A tree of tight boxes over the solid boxes of a map, with eight children to a node. A node holds
// its children's corners side by side, so that one pass of vector code bounds them all. Corners are
// whole numbers of cells, which a float holds exactly.

namespace fcl_curves::detail {

class CellTree {
 public:
  static constexpr std::uint32_t kLeaf = 0;

  struct alignas(64) Node {
    Floats3 lower;  ///< A lane that is not in use has an empty box.
    Floats3 upper;
    std::array<std::uint32_t, kFloatLanes> children;  ///< Each is a node's index, or kLeaf.
    float squared_diagonal;                           ///< Of the box around the children.
    std::uint32_t index;
    std::uint32_t used;  ///< A bit for each lane that is in use.
  };

  CellTree() = default;
  explicit CellTree(std::vector<CellBox> boxes);

  /// None without boxes. Lane 0 of the first is the root.
  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  struct Cluster;
  struct Group;

  void fill(std::size_t index, const Group* groups, int count);

  std::vector<Node> nodes_;
};

}  // namespace fcl_curves::detail
