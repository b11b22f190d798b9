#include "obstacle/octree.h"

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

// octomap offers a node's children only through the tree, which fcl::OcTree keeps private behind
// calls that cost more than our bounds do.
struct ChildAccess : octomap::OcTreeNode {
  static const octomap::AbstractOcTreeNode* const* of(const void* node) {
    return static_cast<const octomap::OcTreeNode*>(node)->*&ChildAccess::children;
  }
};

// Exact, and without the branch that GCC makes of std::max(x, 0.0). Minus infinity gives zero.
double positivePart(double x) {
  x = std::max(x, -kHuge);
  return 0.5 * (x + std::abs(x));
}

}  // namespace

Octree::Octree(const fcl::CollisionGeometryd& geometry, UnknownSpace unknown_space)
    : tree_(static_cast<const fcl::OcTreed&>(geometry)),
      root_(tree_.getRoot()),
      resolution_(tree_.getRootBV().max_.x() / (1 << (kDepth - 1))),
      unknown_is_solid_(unknown_space == UnknownSpace::kOccupied) {
  requirePositive("fcl::OcTree", "the resolution", resolution_);
}

inline bool Octree::isOccupied(const Node& node) {
  const float log_odds = node.getLogOdds();
  if (log_odds >= occupied_from_) return true;
  if (log_odds <= unoccupied_to_) return false;
  if (std::isnan(log_odds)) refuse("fcl::OcTree", "a cell's occupancy is NaN");
  const bool occupied = tree_.isNodeOccupied(&node);
  (occupied ? occupied_from_ : unoccupied_to_) = log_odds;
  return occupied;
}

bool Octree::classify(Part& part) {
  const auto* node = static_cast<const Node*>(part.node);
  if (node == nullptr) {
    part.code |= kLeaf;
    return unknown_is_solid_;
  }
  if (!unknown_is_solid_ && !isOccupied(*node)) return false;
  // Unknown space may hide below any inner node.
  if (levelOf(part) > 0 && ChildAccess::of(node) != nullptr) return true;
  part.code |= kLeaf;
  return !unknown_is_solid_ || isOccupied(*node) || !tree_.isNodeFree(node);
}

const octomap::AbstractOcTreeNode* const* Octree::childrenOf(const void* node) {
  return ChildAccess::of(node);
}

Box Octree::outside(std::uint64_t side, double resolution) {
  Box box{Eigen::Vector3d::Constant(-square(kHuge)), Eigen::Vector3d::Constant(square(kHuge))};
  const double edge = resolution * (1 << (kDepth - 1));
  const auto axis = static_cast<Eigen::Index>(side / 2);
  if (side % 2 == 0) {
    box.upper[axis] = -edge;
  } else {
    box.lower[axis] = edge;
  }
  return box;
}

// The eight children share two gaps per axis to the arc's box, which rules most of them out before
// their nodes are read. A lone child that is still larger than the arc is opened at once, so the
// search enters the tree at the smallest cell that matters. Rounding: each gap errs by a few kEps
// of the arc's coordinates, which its rounding error covers, and of itself.
int Octree::children(Part part, const Arc& arc, double reach, Children& near) {
  std::array<double, 3> low;
  std::array<double, 3> high;
  for (int axis = 0; axis < 3; ++axis) {
    const double center = 0.5 * (arc.start[axis] + arc.end[axis]);
    low[axis] = center - arc.halfExtent(axis);
    high[axis] = center + arc.halfExtent(axis);
  }
  const double reach2 = square(std::max(reach, 0.0)) * (1 + 16 * kEps);
  for (;;) {
    const auto* const* children = ChildAccess::of(part.node);
    const int level = levelOf(part) - 1;
    const double width = 1 << level;
    std::array<std::array<double, 2>, 3> gaps2;
    for (int axis = 0; axis < 3; ++axis) {
      const double key = cornerKey(part, axis);
      const double first = resolution_ * key;
      const double middle = resolution_ * (key + width);
      const double last = resolution_ * (key + 2 * width);
      gaps2[axis][0] = square(positivePart(std::max(first - high[axis], low[axis] - middle)));
      gaps2[axis][1] = square(positivePart(std::max(middle - high[axis], low[axis] - last)));
    }

    unsigned present = 0;
    unsigned within = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i < 8; ++i) {
      const double gap2 = gaps2[0][i & 1] + gaps2[1][i >> 1 & 1] + gaps2[2][i >> 2];
      __builtin_prefetch(children[i]);
      present |= static_cast<unsigned>(children[i] != nullptr) << i;
      within |= static_cast<unsigned>(gap2 <= reach2) << i;
    }
    if (present == 0) {
      // Deleting children can leave their array behind. To FCL the node is then a leaf.
      const auto* node = static_cast<const Node*>(part.node);
      near[0] = {node, part.code | kLeaf};
      return isOccupied(*node) || !tree_.isNodeFree(node) ? 1 : 0;
    }

    int count = 0;
    for (unsigned left = unknown_is_solid_ ? within : within & present; left != 0;
         left &= left - 1) {
      const std::uint64_t i = __builtin_ctz(left);
      const std::uint64_t offset = (i & 1) | (i & 2) << 15 | (i & 4) << 30;
      near[count] = {static_cast<const Node*>(children[i]), part.code - kLevel + (offset << level)};
      count += classify(near[count]) ? 1 : 0;
    }
    if (count != 1 || isPrimitive(near[0]) || !outweighs(near[0], arc)) return count;
    part = near[0];
  }
}

}  // namespace fcl_curves::detail
