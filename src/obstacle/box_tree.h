#pragma once

#include <vector>

#include <Eigen/Geometry>

#include "obstacle/box_bounds.h"
#include "obstacle/primitive.h"

// A tree of axis-aligned boxes over numbered items, with up to four children to a node so that they
// are bounded together. It serves the objects of a World and the rays through a mesh.

namespace fcl_curves::detail {

class BoxTree {
 public:
  struct Item {
    Eigen::AlignedBox3d box;
    int id;
  };

  struct Node {
    Eigen::Vector3d center;
    Eigen::Vector3d half;
    int first;   ///< Its first child, with the others behind it; for a leaf, the item's id.
    int count;   ///< Of its children.
    int parent;  ///< -1 for the root, which is node 0.
  };

  BoxTree() = default;
  explicit BoxTree(std::vector<Item> items);

  const std::vector<Node>& nodes() const { return nodes_; }

  /// Gives a leaf another box, and refits the nodes above it.
  void refit(int leaf, const Eigen::AlignedBox3d& box);

  /// At most the signed distance from each arc to the box of its node. Rounding: the bound errs by
  /// 6 kEps of the offset from the centre and of the size.
  FCL_CURVES_INLINE static Quad lowerBounds(const Four<const Node*>& nodes,
                                            const Four<Arc*>& four) {
    const FourArcs arcs(four);
    const Quad3 center = gather3(nodes, [](const Node* node) { return node->center.data(); });
    const Quad3 half = gather3(nodes, [](const Node* node) { return node->half.data(); });
    return boxBounds(arcs, arcs.center - center, arcs.chord, half, AlignedAxes()) -
           8 * kEps * (magnitude(center) + sum(half));
  }

  using Leaves = std::array<const Node*, 16>;

  /// Lists and counts the leaves that may meet a box, or returns -1 if that box has many near it.
  /// Rounding: a gap errs by kEps of the two centres, and the sum of the half sides by kEps of
  /// itself.
  FCL_CURVES_INLINE int leavesNear(const Eigen::Vector3d& center, const Eigen::Array3d& half,
                                   Leaves& leaves) const {
    constexpr int kMostOpened = 48;
    const double error =
        4 * kEps *
        (magnitude(center) + half.sum() + magnitude(nodes_[0].center) + 2 * nodes_[0].half.sum());
    std::array<const Node*, kMostOpened + 4> queue;
    queue[0] = nodes_.data();
    if (nodes_[0].count == 0) return -1;
    int count = 0;
    for (int next = 0, size = 1; next < size; ++next) {
      const Node& node = *queue[next];
      if (size > kMostOpened || count + 4 > static_cast<int>(leaves.size())) return -1;
      // No branch here depends on a box, since none could be predicted.
      for (int i = 0; i < 4; ++i) {
        const Node& child = nodes_[node.first + std::min(i, node.count - 1)];
        const auto gap = [&](int k) {
          return std::abs(child.center[k] - center[k]) - (child.half[k] + half[k]);
        };
        const int is_near = static_cast<int>(std::max({gap(0), gap(1), gap(2)}) <= error) &
                            static_cast<int>(i < node.count);
        const int is_leaf = static_cast<int>(child.count == 0);
        leaves[count] = queue[size] = &child;
        count += is_near & is_leaf;
        size += is_near & (1 - is_leaf);
      }
    }
    return count;
  }

  /// Calls visit(id) for each item whose box, and each box above it, passes the test.
  template <typename Test, typename Visit>
  void forEach(const Test& test, const Visit& visit, int index = 0) const {
    if (nodes_.empty() || !test(nodes_[index])) return;
    const Node& node = nodes_[index];
    if (node.count == 0) visit(node.first);
    for (int i = 0; i < node.count; ++i) forEach(test, visit, node.first + i);
  }

 private:
  using Items = std::vector<Item>::iterator;

  void build(int index, Items begin, Items end);
  void fit(int index, const Eigen::AlignedBox3d& box);
  void fitToChildren(int index);

  std::vector<Node> nodes_;
};

}  // namespace fcl_curves::detail
