#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "fcl_curves/detail/once.h"
#include "fcl_curves/obstacles.h"
#include "obstacle/geometry.h"
#include "obstacle/mesh_interior.h"

// What a World holds: its objects as they were, and a tree of boxes over them. A box is kept only
// for a geometry that was copied along with it, so the two can never disagree. The other objects,
// such as planes and maps, stay outside the tree and are visited by every query.

namespace fcl_curves::detail {

class LaneWorld;

struct WorldObject {
  /// The object alone as a LaneWorld, from its first use on.
  struct Lanes {
    Once made;
    mutable std::shared_ptr<const LaneWorld> world;
  };

  const fcl::CollisionObjectd* original;
  SharedGeometry geometry;
  fcl::Transform3d pose;
  std::optional<Eigen::AlignedBox3d> box;  ///< In the world.
  std::optional<ConvexSet> set;            ///< In the world, if the object is one bounded set.
  std::vector<Eigen::Vector3d> points;     ///< Those of `set`.
  LazyInterior interior;
  std::array<Lanes, 2> lanes;  ///< With unknown space free, and with it occupied.
};

/// A primitive of one of a snapshot's objects.
struct WorldPart {
  int object;
  Part part;  ///< In the object's own hierarchy. It means nothing if that is one convex set.
};

class WorldSnapshot {
 public:
  using Originals = std::vector<const fcl::CollisionObjectd*>;

  /// Null unless the obstacles are a World.
  static const WorldSnapshot* of(const Obstacles& obstacles) { return obstacles.snapshot_.get(); }

  explicit WorldSnapshot(bool keeps_octrees_live) : keeps_octrees_live_(keeps_octrees_live) {}

  /// For the length of one query. It copies no geometry, and leaves meshes outside the tree.
  explicit WorldSnapshot(const Originals& objects);

  /// As in World. Returns the objects that are new.
  Originals update(const Originals& changed);
  void remove(const Originals& gone);

  /// By the tree's item id. Null for an object that was removed.
  const WorldObject* object(int id) const { return objects_[id].get(); }
  const BoxTree& tree() const { return tree_; }
  /// The ids of the objects outside the tree, of the meshes, and of the curves.
  const std::vector<int>& outside() const { return outside_; }
  const std::vector<int>& meshes() const { return meshes_; }
  const std::vector<int>& curves() const { return curves_; }

 private:
  void put(int id, std::shared_ptr<const WorldObject> object);
  void rebuildIfWorn();
  void rebuild();

  bool keeps_octrees_live_ = true;
  std::vector<std::shared_ptr<const WorldObject>> objects_;
  std::vector<int> leaves_;  // For each object, its node in the tree, or -1.
  std::unordered_map<const fcl::CollisionObjectd*, int> ids_;
  BoxTree tree_;
  std::vector<int> outside_;
  std::vector<int> meshes_;
  std::vector<int> curves_;
  std::size_t refits_ = 0;  // Since the tree was built,
  std::size_t strays_ = 0;  // and the objects with a box that have been put outside it since.
};

/// A snapshot as what a moving body is checked against. A part's node is one of the tree's; without
/// one, its code is the id of an object outside the tree. A convex object is a leaf, and any other
/// opens into a hierarchy of its own.
class WorldHierarchy final : public Hierarchy {
 public:
  WorldHierarchy(const WorldSnapshot& world, const ObstacleOptions& options, const Region& region)
      : world_(world), options_(options), region_(region) {}

  template <typename Visit>
  void forEachRoot(const Visit& visit) const {
    if (!world_.tree().nodes().empty()) visit(Part{world_.tree().nodes().data(), 0});
    for (const int id : world_.outside()) visit(Part{nullptr, static_cast<std::uint64_t>(id)});
  }

  PartInfo info(Part part) override;
  const ConvexSet& convexSet(Part part) override { return *world_.object(idOf(part))->set; }
  Four<double> lowerBounds(const Four<Part>& parts, const Four<SweptSphere>& spheres,
                           int count) override;
  bool isLargerThan(Part part, double radius) override;
  Branches open(Part part, const SweptSphere& sphere, double reach) override;

  /// The one part, with the hierarchy that it is in.
  Branches find(const WorldPart& wanted);

 private:
  PosedObstacle& posed(int id);
  static const BoxTree::Node* nodeOf(Part part) {
    return static_cast<const BoxTree::Node*>(part.node);
  }
  /// -1 for an inner node.
  static int idOf(Part part) {
    if (part.node == nullptr) return static_cast<int>(part.code);
    return nodeOf(part)->count == 0 ? nodeOf(part)->first : -1;
  }

  const WorldSnapshot& world_;
  ObstacleOptions options_;
  Region region_;
  std::unordered_map<int, std::unique_ptr<PosedObstacle>> opened_;
};

}  // namespace fcl_curves::detail
