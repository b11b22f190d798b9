#pragma once

#include <typeinfo>

#include <fcl/geometry/collision_geometry.h>

#include "fcl_curves/detail/once.h"
#include "obstacle/box_bounds.h"
#include "obstacle/cell_shortlist.h"
#include "obstacle/shapes/box.h"

// An octree as a World keeps it: a copy of its cells, merged into boxes under a CellTree. Nothing
// here refers to the original, so a later update of that cannot put the two at odds.

namespace fcl_curves::detail {

/// The geometry. FCL never sees it. Threads may share one.
class OctreeSnapshot final : public fcl::CollisionGeometryd {
 public:
  /// Whether neighbouring cells are one primitive. That leaves every distance as it is, but a depth
  /// is that within a single cell.
  enum class Cells { kMerged, kSingle };

  OctreeSnapshot(std::shared_ptr<const FlatOctree> cells, double resolution, Cells form);

  void computeLocalAABB() override {}

  /// Null for every other geometry.
  static const OctreeSnapshot* of(const fcl::CollisionGeometryd& geometry) {
    if (typeid(geometry) != typeid(OctreeSnapshot)) return nullptr;
    return static_cast<const OctreeSnapshot*>(&geometry);
  }

  double resolution() const { return resolution_; }

  /// Which of the four trees that is, for the lowest two bits of a primitive's number.
  int numberOfTree(UnknownSpace unknown_space) const {
    return (single_ ? 0 : 2) + (unknown_space == UnknownSpace::kOccupied ? 1 : 0);
  }

  /// Each tree is built when it is first asked for.
  const CellTree& tree(UnknownSpace unknown_space) const {
    const LazyTree& lazy = trees_[unknown_space == UnknownSpace::kOccupied ? 1 : 0];
    lazy.once.run([&] { lazy.tree = build(unknown_space); });
    return lazy.tree;
  }

  /// FCL's number for the cell of a primitive that is nearest to p, from PreparedOctree's number.
  std::intptr_t cellNear(std::intptr_t primitive_id, const Eigen::Vector3d& p) const;

  /// The same map with Cells::kSingle.
  const OctreeSnapshot& singleCells() const { return single_ ? *single_ : *this; }

 private:
  struct LazyTree {
    Once once;
    mutable CellTree tree;
  };

  CellTree build(UnknownSpace unknown_space) const;

  std::shared_ptr<const FlatOctree> cells_;
  double resolution_;
  std::unique_ptr<const OctreeSnapshot> single_;  // Null if this is it.
  std::array<LazyTree, 2> trees_;
};

/// The obstacle kind. A part is a lane of a node, and its code eight times the node's index plus
/// the lane. A part without a node is one of the six half-spaces around the octree.
class PreparedOctree {
 public:
  static constexpr bool kIsTree = true;
  static constexpr bool kBoundsChildren = true;
  static constexpr bool kHasShortlist = true;

  PreparedOctree(const fcl::CollisionGeometryd& geometry, UnknownSpace unknown_space)
      : map_(static_cast<const OctreeSnapshot&>(geometry)),
        nodes_(map_.tree(unknown_space).nodes().data()),
        is_empty_(map_.tree(unknown_space).nodes().empty()),
        unknown_is_solid_(unknown_space == UnknownSpace::kOccupied),
        tree_number_(map_.numberOfTree(unknown_space)),
        resolution_(map_.resolution()),
        per_cell_(1 / resolution_) {}

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& geometry) {
    return type == fcl::BV_UNKNOWN && OctreeSnapshot::of(geometry) != nullptr;
  }

  static SharedGeometry snapshot(const SharedGeometry& geometry) { return geometry; }
  /// Unknown space has no end.
  static std::optional<Eigen::AlignedBox3d> bounds() { return std::nullopt; }

  template <typename Visit>
  void roots(Visit visit) const {
    if (!is_empty_) visit(partOf(0, 0));
    if (!unknown_is_solid_) return;
    for (std::uint64_t side = 0; side < 6; ++side) visit(Part{nullptr, kOutside | side});
  }

  static bool isPrimitive(Part part) { return part.node == nullptr; }

  /// Not yet a number of FCL's, since a box has many cells: see OctreeSnapshot::cellNear().
  std::intptr_t primitiveId(Part part) const {
    return (part.code & kOutside) != 0 ? -1
                                       : static_cast<std::intptr_t>(4 * part.code) + tree_number_;
  }

  Box primitive(Part part) const {
    if ((part.code & kOutside) != 0) return outside(part.code & 7);
    return {resolution_ * lowerOf(part), resolution_ * upperOf(part)};
  }

  ConvexSet convexSet(Part part, const Region& region) const {
    return primitive(part).convexSet(region);
  }

  std::optional<Eigen::Vector3d> fclNearest(Part part, const Eigen::Vector3d& p,
                                            fcl::GJKSolverType solver) const {
    return primitive(part).fclNearest(p, solver);
  }

  // Rounding: the centre and the half sides err by kEps / 2 of themselves, and the bound by 6 kEps
  // of the offset from the centre and of the size.
  FCL_CURVES_INLINE Quad lowerBounds(const Four<Part>& parts, const Four<Arc*>& four) const {
    if (((parts[0].code | parts[1].code | parts[2].code | parts[3].code) & kOutside) != 0) {
      return -kInfinity;
    }
    const FourArcs arcs(four);
    const Quad3 lower = gather3(parts, [&](Part part) { return lowerOf(part); });
    const Quad3 upper = gather3(parts, [&](Part part) { return upperOf(part); });
    const Quad3 center = 0.5 * resolution_ * (lower + upper);
    const Quad3 half = 0.5 * resolution_ * (upper - lower);
    return boxBounds(arcs, arcs.center - center, arcs.chord, half, AlignedAxes()) -
           8 * kEps * (magnitude(center) + sum(half));
  }

  bool outweighs(Part part, const Arc& arc) const {
    return square(resolution_) * nodeOf(part).squared_diagonal >
           100 * arc.squares.sum() + arc.chord().squaredNorm() + 16 * square(arc.slack);
  }

  int children(Part part, const Arc& arc, double reach, Children& near) const {
    int count = 0;
    boundChildren<1>(part, &arc, reach,
                     [&](int /*arc*/, Part child, double /*lower*/) { near[count++] = child; });
    return count;
  }

  /// Calls visit(i, child, lower) for the children that may be within `reach` of arcs[i], with a
  /// lower bound on the signed distance.
  template <int kArcs, typename Visit>
  FCL_CURVES_INLINE void boundChildren(Part part, const Arc* arcs, double reach,
                                       const Visit& visit) const {
    const Node& node = nodeOf(part);
    std::array<Floats, kArcs> bounds;
    unsigned left = boundCells(node, arcs, kArcs, per_cell_, inCells(reach), bounds.data());
    for (; left != 0; left &= left - 1) {
      const unsigned pair = __builtin_ctz(left);
      const Part child = partOf(node.index, pair % kFloatLanes);
      visit(pair / kFloatLanes, child,
            resolution_ * bounds[pair / kFloatLanes].lanes[pair % kFloatLanes]);
    }
  }

  /// For the root, unless that is a primitive. Calls visit(arc, part, lower) for pairs of a piece
  /// of `whole` and a part, and returns a lower bound on the signed distance of all that they leave
  /// out. See CellShortlist for `reach` and `enough`.
  template <typename Visit>
  double shortlist(const ArcCutter& cutter, Arc& whole, double reach, double enough,
                   const Visit& visit) const {
    const CellShortlist list(
        {nodes_, per_cell_, cutter, whole, inCells(reach) + 1e-4F, inCells(enough)});
    for (int i = 0; i < list.count; ++i) {
      const auto& [arc, code, lower] = list.entries[i];
      if (lower > list.rest) continue;
      visit(*arc, partOf(code / kFloatLanes, code % kFloatLanes), resolution_ * lower);
    }
    return resolution_ * list.rest;
  }

 private:
  using Node = CellTree::Node;

  static constexpr std::uint64_t kOutside = std::uint64_t{1} << 62;

  static const Node& nodeOf(Part part) { return *static_cast<const Node*>(part.node); }
  Part partOf(std::uint64_t index, unsigned lane) const {
    const std::uint32_t child = nodes_[index].children[lane];
    return {child == CellTree::kLeaf ? nullptr : &nodes_[child], kFloatLanes * index + lane};
  }
  static Eigen::Vector3d corner(const Floats3& corners, std::uint64_t lane) {
    return packed(corners.x.lanes[lane], corners.y.lanes[lane], corners.z.lanes[lane]);
  }
  Eigen::Vector3d lowerOf(Part part) const {
    return corner(nodes_[part.code / kFloatLanes].lower, part.code % kFloatLanes);
  }
  Eigen::Vector3d upperOf(Part part) const {
    return corner(nodes_[part.code / kFloatLanes].upper, part.code % kFloatLanes);
  }

  Box outside(std::uint64_t side) const;

  /// At least the length, and at least zero.
  float inCells(double length) const {
    return static_cast<float>(
        std::min(std::max(length * per_cell_, 0.0) * (1 + 2 * kFloatUnit), 1e30));
  }

  const OctreeSnapshot& map_;
  const Node* nodes_;
  bool is_empty_;
  bool unknown_is_solid_;
  int tree_number_;
  double resolution_;
  double per_cell_;
};

}  // namespace fcl_curves::detail
