#include "obstacle/flat_octree.h"

#include <algorithm>

#include "math/require.h"
#include "obstacle/octree.h"

namespace fcl_curves::detail {
namespace {

constexpr int kRootLevel = 16;

// How many bits of the mask come before this child's.
unsigned rankOfChild(unsigned mask, unsigned child) {
  mask &= (1U << child) - 1;
  mask -= mask >> 1 & 0x55;
  mask = (mask & 0x33) + (mask >> 2 & 0x33);
  return (mask + (mask >> 4)) & 15;
}

}  // namespace

// It follows the rules of the live Octree. With unknown space free, FCL and that class look no
// further than an inner node that is not occupied, so the leaves below one are at most uncertain.
class FlatOctree::Copier {
 public:
  using Source = octomap::OcTreeNode;
  using Sources = std::array<const Source*, 8>;

  Copier(const fcl::OcTreed& tree, FlatOctree& copy) : tree_(tree), copy_(copy) {}

  void copy(std::size_t index, const Sources& children, unsigned count, int level, bool is_seen) {
    Node node{static_cast<std::uint32_t>(copy_.nodes_.size()),
              static_cast<std::uint32_t>(copy_.ids_.size()),
              0,
              0,
              0,
              0};
    std::array<Sources, 8> below;
    unsigned occupied = 0;
    for (unsigned i = 0; i < count; ++i) {
      const Source* const child = children[i];
      if (child == nullptr) {
        node.unknown |= 1U << i;
        continue;
      }
      if (std::isnan(child->getLogOdds())) refuse("fcl::OcTree", "a cell's occupancy is NaN");
      const bool is_occupied = tree_.isNodeOccupied(child);
      if (is_seen && is_occupied) occupied |= 1U << i;
      if (level > 0 && readChildren(*child, below[i])) {
        node.inner |= 1U << i;
        copy_.nodes_.emplace_back();
      } else if (is_occupied || !tree_.isNodeFree(child)) {
        (is_seen && is_occupied ? node.occupied : node.uncertain) |= 1U << i;
        copy_.ids_.push_back(Octree::idOf(child, root_));
      }
    }
    copy_.nodes_[index] = node;
    for (unsigned i = 0, next = node.first_inner; i < count; ++i) {
      if ((node.inner >> i & 1) != 0) copy(next++, below[i], 8, level - 1, occupied >> i & 1);
    }
  }

 private:
  // False if there are none.
  static bool readChildren(const Source& node, Sources& children) {
    const auto* const* const array = Octree::childrenOf(&node);
    if (array == nullptr) return false;
    for (int i = 0; i < 8; ++i) children[i] = static_cast<const Source*>(array[i]);
    return children != Sources{};
  }

  const fcl::OcTreed& tree_;
  const Source* root_ = tree_.getRoot();
  FlatOctree& copy_;
};

FlatOctree::FlatOctree(const fcl::OcTreed& tree) : nodes_(1) {
  Copier(tree, *this).copy(0, {tree.getRoot()}, 1, kRootLevel, true);
  nodes_.shrink_to_fit();
  ids_.shrink_to_fit();
}

std::vector<CellBox> FlatOctree::solidCells(UnknownSpace unknown_space) const {
  std::vector<CellBox> cells;
  cells.reserve(ids_.size());
  collect(nodes_[0], {-kEdge, -kEdge, -kEdge}, 2 * kEdge, unknown_space, cells);
  return cells;
}

void FlatOctree::collect(const Node& node, const CellKey& corner, std::int32_t child_width,
                         UnknownSpace unknown_space, std::vector<CellBox>& cells) const {
  unsigned solid = node.occupied;
  if (unknown_space == UnknownSpace::kOccupied) solid |= node.uncertain | node.unknown;
  std::uint32_t next = node.first_inner;
  for (unsigned left = solid | node.inner; left != 0; left &= left - 1) {
    const int i = __builtin_ctz(left);
    CellBox cell{};
    for (int axis = 0; axis < 3; ++axis) {
      cell.lower[axis] = corner[axis] + (i >> axis & 1) * child_width;
      cell.upper[axis] = cell.lower[axis] + child_width;
    }
    if ((solid >> i & 1) != 0) {
      cells.push_back(cell);
    } else {
      collect(nodes_[next++], cell.lower, child_width / 2, unknown_space, cells);
    }
  }
}

std::intptr_t FlatOctree::idAt(const CellKey& corner) const {
  const Node* node = nodes_.data();
  for (int level = kRootLevel;; --level) {
    unsigned child = 0;
    for (int axis = 0; axis < 3; ++axis) child |= ((corner[axis] + kEdge) >> level & 1) << axis;
    if ((node->inner >> child & 1) == 0) {
      const unsigned known = node->occupied | node->uncertain;
      return (known >> child & 1) != 0 ? ids_[node->first_id + rankOfChild(known, child)] : -1;
    }
    node = &nodes_[node->first_inner + rankOfChild(node->inner, child)];
  }
}

}  // namespace fcl_curves::detail
