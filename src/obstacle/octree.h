#pragma once

#include <array>

#include <fcl/geometry/octree/octree.h>

#include "fcl_curves/options.h"
#include "obstacle/box_bounds.h"
#include "obstacle/shapes/box.h"

namespace fcl_curves::detail {

/// An fcl::OcTree as an obstacle: solid cubes, searched through octomap's own nodes. Corners are
/// whole multiples of the resolution, so octomap's float coordinates play no part. As in FCL, an
/// inner node is at least as occupied as its children. One object serves one search.
///
/// A part's code holds the key of its least corner (three times 16 bits) and its level; its node is
/// null for unknown space.
class Octree {
 public:
  static constexpr bool kIsTree = true;

  Octree(const fcl::CollisionGeometryd& geometry, UnknownSpace unknown_space);

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& /*geometry*/) {
    return type == fcl::GEOM_OCTREE;
  }

  /// An OctreeSnapshot. Unknown space has no end, so there is no box.
  static SharedGeometry snapshot(const SharedGeometry& geometry);
  static std::optional<Eigen::AlignedBox3d> bounds() { return std::nullopt; }

  template <typename Visit>
  void roots(Visit visit) {
    Part whole{root_, kDepth * kLevel};
    if (classify(whole)) visit(whole);
    if (!unknown_is_solid_) return;
    for (std::uint64_t side = 0; side < 6; ++side) visit(Part{nullptr, kOutside | kLeaf | side});
  }

  static bool isPrimitive(Part part) { return (part.code & kLeaf) != 0; }

  std::intptr_t primitiveId(Part part) const {
    return part.node == nullptr ? -1 : idOf(part.node, root_);
  }

  Box primitive(Part part) const {
    if ((part.code & kOutside) != 0) return outside(part.code & 7, resolution_);
    const Eigen::Vector3d key = cornerKey(part);
    return {resolution_ * key, resolution_ * (key.array() + keyWidth(part)).matrix()};
  }

  ConvexSet convexSet(Part part, const Region& region) const {
    return primitive(part).convexSet(region);
  }

  std::optional<Eigen::Vector3d> fclNearest(Part part, const Eigen::Vector3d& p,
                                            fcl::GJKSolverType solver) const {
    return primitive(part).fclNearest(p, solver);
  }

  // Rounding: the centre errs by kEps / 2 of its magnitude, and the bound by 6 kEps of the offset
  // from it and of the size.
  FCL_CURVES_INLINE Quad lowerBounds(const Four<Part>& parts, const Four<Arc*>& four) const {
    if (((parts[0].code | parts[1].code | parts[2].code | parts[3].code) & kOutside) != 0) {
      return -kInfinity;
    }
    const FourArcs arcs(four);
    const Quad half = 0.5 * gather(parts, keyWidth);
    const Quad3 corner = gather3(parts, [](Part part) { return cornerKey(part); });
    const Quad3 center = resolution_ * (corner + Quad3{half, half, half});
    const Quad side = resolution_ * half;
    return boxBounds(arcs, arcs.center - center, arcs.chord, {side, side, side}, AlignedAxes()) -
           8 * kEps * (magnitude(center) + 3.0 * side);
  }

  bool outweighs(Part part, const Arc& arc) const {
    return 3 * square(resolution_ * keyWidth(part)) >
           20 * arc.squares.sum() + 0.25 * arc.chord().squaredNorm() + 16 * square(arc.slack);
  }

  int children(Part part, const Arc& arc, double reach, Children& near);

  /// A node's number in FCL's contacts. FCL subtracts the two pointers.
  static std::intptr_t idOf(const void* node, const void* root) {
    return (reinterpret_cast<std::intptr_t>(node) - reinterpret_cast<std::intptr_t>(root)) /
           static_cast<std::intptr_t>(sizeof(Node));
  }

  /// A node's array of eight children, or null.
  static const octomap::AbstractOcTreeNode* const* childrenOf(const void* node);

  /// The half-space beyond one of the six faces of the root's cube.
  static Box outside(std::uint64_t side, double resolution);

 private:
  using Node = octomap::OcTreeNode;

  static constexpr std::uint64_t kDepth = 16;
  static constexpr std::uint64_t kLevel = std::uint64_t{1} << 48;
  static constexpr std::uint64_t kLeaf = std::uint64_t{1} << 56;
  static constexpr std::uint64_t kOutside = std::uint64_t{1} << 57;

  static int levelOf(Part part) { return static_cast<int>(part.code >> 48 & 31); }
  static double keyWidth(Part part) { return 1 << levelOf(part); }
  static double cornerKey(Part part, int axis) {
    return static_cast<int>(part.code >> (16 * axis) & 0xffff) - (1 << (kDepth - 1));
  }
  static Eigen::Vector3d cornerKey(Part part) {
    return packed(cornerKey(part, 0), cornerKey(part, 1), cornerKey(part, 2));
  }

  /// Whether the part may hold something solid. Marks it if it is a leaf.
  bool classify(Part& part);
  bool isOccupied(const Node& node);

  const fcl::OcTreed& tree_;
  const Node* root_;
  double resolution_;
  bool unknown_is_solid_;
  // FCL keeps its threshold private. These log-odds, learnt from its answers, bracket it.
  float occupied_from_ = std::numeric_limits<float>::infinity();
  float unoccupied_to_ = -std::numeric_limits<float>::infinity();
};

}  // namespace fcl_curves::detail
