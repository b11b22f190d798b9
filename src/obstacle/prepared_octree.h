#pragma once

#include <typeinfo>

#include <fcl/geometry/collision_geometry.h>

#include "fcl_curves/detail/once.h"
#include "obstacle/box_bounds.h"
#include "obstacle/cell_tree.h"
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
    const double limit = std::max(reach * per_cell_, 0.0) * (1 + 2 * kFloatUnit);
    const Floats farthest = static_cast<float>(std::min(limit, 1e30));
    float bounds[kArcs * kFloatLanes];
    unsigned left = 0;
#pragma GCC unroll 2
    for (int i = 0; i < kArcs; ++i) {
      const Floats lower = boundsInCells(node, arcs[i]);
      std::memcpy(&bounds[i * kFloatLanes], &lower, sizeof(lower));
      left |= (node.used & ~BaselineFloats::bits(lower > farthest)) << (i * kFloatLanes);
    }
    for (; left != 0; left &= left - 1) {
      const unsigned pair = __builtin_ctz(left);
      const Part child = partOf(node.index, pair % kFloatLanes);
      visit(pair / kFloatLanes, child, resolution_ * bounds[pair]);
    }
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

  FCL_CURVES_INLINE static Floats3 toBox(const Floats3& lower, const Floats3& upper) {
    return {larger(lower.x, smaller(upper.x, 0.0F)), larger(lower.y, smaller(upper.y, 0.0F)),
            larger(lower.z, smaller(upper.z, 0.0F))};
  }

  // As boxBounds(), for the eight children at once, in floats and in units of cells.
  //
  // Rounding, in kFloatUnit. The corners are exact, and the centre errs by 1 of itself. On each
  // axis on which d is not zero, the corner that gives it moves by 3 of |d| + |chord|, and the
  // chord by 1 of itself. The products, the roots and the quotient err by under 20 of |d| + |chord|
  // + the ellipsoid's width. The spread's terms may cancel, but they err by under 24 of its
  // diagonal's, for which that is grown. As |d| <= |gap| + size, the factor and the slack cover all
  // this twice.
  FCL_CURVES_INLINE Floats boundsInCells(const Node& node, const Arc& arc) const {
    const Eigen::Vector3d middle = per_cell_ * arc.center();
    const Eigen::Vector3d span = per_cell_ * arc.chord();
    const double area = square(per_cell_);
    const double size = magnitude(middle) / 32 + magnitude(span) + area * arc.squares.sum() + 1;
    const double slack = 128 * kFloatUnit * size + per_cell_ * (arc.rounding_error + arc.slack);
    if (!(slack < 1e6)) return -std::numeric_limits<float>::infinity();
    const Floats3 center = inAllLanes(middle.cast<float>());
    const Floats3 chord = inAllLanes(span.cast<float>());
    const Floats3 squares = inAllLanes((area * (1 + 64 * kFloatUnit) * arc.squares).cast<float>());
    const Floats3 products = inAllLanes((area * arc.products).cast<float>());
    const Floats3 lower = node.lower - center;
    const Floats3 upper = node.upper - center;
    const Floats share =
        dot(toBox(lower, upper), chord) * static_cast<float>(1 / (span.squaredNorm() + 1e-12));
    const Floats along = smaller(larger(share, -0.5F), 0.5F);
    const Floats3 d = toBox(lower - along * chord, upper - along * chord);
    const Floats run = dot(d, chord);
    const Floats length2 = dot(d, d);
    Floats width = run * run + d.x * (squares.x * d.x + products.x * d.y) +
                   d.y * (squares.y * d.y + products.y * d.z) +
                   d.z * (squares.z * d.z + products.z * d.x);
    Floats length = length2;
    BaselineFloats::takeRoot(width);
    BaselineFloats::takeRoot(length);
    const Floats gap = (length2 + along * run - 0.5F * width) * ((1 - 0x1p-18F) / length) -
                       static_cast<float>(slack);
    const Floats3 sides = node.upper - node.lower;
    const Floats deepest = -0.5001F * smaller(smaller(sides.x, sides.y), sides.z);
    return (length2 > 1e-12F).lanes ? larger(gap, deepest).lanes : deepest.lanes;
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
