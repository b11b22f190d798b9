#pragma once

#include <array>
#include <deque>
#include <vector>

#include "obstacle/hierarchy.h"
#include "obstacle/mesh_interior.h"

// Trees of spheres over the shapes of a rigid body. A sphere looks the same however its body turns,
// so its sweep is cheap to bound. Each node also has a convex set, for when that is not enough.

namespace fcl_curves::detail {

/// Some geometry, with a sphere and a convex set that both contain it.
struct SphereNode {
  Eigen::Vector3d center;
  double radius = 0;
  Fit fit = Fit::kLoose;
  int owner = -1;  ///< The shape that it is a part of; -1 for several.
  int triangle = -1;
  /// Together they are the geometry. An exact node needs none.
  std::array<const SphereNode*, 2> children{};
  ConvexSet set;
};

/// Makes and owns nodes. Each function returns the top of a tree.
class SphereTree {
 public:
  SphereTree() = default;
  SphereTree(const SphereTree&) = delete;
  SphereTree& operator=(const SphereTree&) = delete;

  /// A long box, cylinder or capsule is cut into shorter ones, whose spheres fit better.
  const SphereNode* addConvex(const ConvexSet& set, int owner);

  const SphereNode* addMesh(const WeldedMesh& mesh, const Placement& pose, int owner);

  /// The members may belong to other trees, in the same frame. Null if there are none.
  const SphereNode* addGroup(std::vector<const SphereNode*> members);

 private:
  using Members = std::vector<const SphereNode*>::iterator;
  using Triangles = std::vector<int>::iterator;

  SphereNode& add(ConvexSet set, Fit fit, int owner);
  void subdivide(SphereNode& node, int depth);
  const SphereNode* addTriangles(const WeldedMesh& mesh, const Placement& pose, int owner,
                                 Triangles begin, Triangles end);
  const SphereNode* addGroup(Members begin, Members end);

  std::deque<SphereNode> nodes_;
  std::deque<std::vector<Eigen::Vector3d>> points_;
};

/// Sphere trees as what another body is checked against. A part's node is a SphereNode.
class SphereHierarchy final : public Hierarchy {
 public:
  static Part partOf(const SphereNode* node) { return {node, 0}; }
  static const SphereNode& nodeOf(Part part) { return *static_cast<const SphereNode*>(part.node); }

  PartInfo info(Part part) override {
    return {nodeOf(part).fit, nodeOf(part).owner, nodeOf(part).triangle};
  }
  const ConvexSet& convexSet(Part part) override { return nodeOf(part).set; }

  Four<double> lowerBounds(const Four<Part>& parts, const Four<SweptSphere>& spheres,
                           int count) override {
    Four<double> bounds{};
    for (int i = 0; i < count; ++i) bounds[i] = lowerBound(spheres[i], nodeOf(parts[i]).set);
    return bounds;
  }

  bool isLargerThan(Part part, double radius) override { return nodeOf(part).radius > radius; }

  Branches open(Part part, const SweptSphere& /*sphere*/, double /*reach*/) override {
    return {this, 2, {partOf(nodeOf(part).children[0]), partOf(nodeOf(part).children[1])}};
  }
};

}  // namespace fcl_curves::detail
