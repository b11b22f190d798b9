#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "math/floats.h"
#include "obstacle/world_snapshot.h"

// The part of a world that a robot can reach, in single precision and laid out for eight lanes.
//
// Every obstacle is opened down to its convex primitives through the world's tree. Each becomes a
// box or a cylinder with a pad: the primitive itself where it is one, and otherwise a box around
// it. A tree with eight children to a node lies over them.

namespace fcl_curves::detail {

/// One bit for each link of the first pass.
using LinkSet = std::uint64_t;

class LaneWorld {
 public:
  struct Primitive {
    Eigen::Matrix3f axes;
    Eigen::Vector3f center;
    Eigen::Vector3f half;
    Eigen::Vector3f point;  ///< Some point of the primitive.
    float outer_pad;        ///< With this pad it holds the primitive, rounding included;
    float inner_pad;        ///< with this it lies inside it. Minus infinity for a box around it.
    /// A triangle has two corners at the ends of the box's side at -y, and the third at this x on
    /// the other side.
    float apex;
    bool is_triangle;
    bool is_cylinder;
    LinkSet checked;  ///< The links that have a shape which must not touch it,
    LinkSet certain;  ///< and those that have no other.
    WorldPart source;
  };

  struct Node {
    Floats3 lower;  ///< Of the children's boxes. Those that are missing are empty.
    Floats3 upper;
    std::array<int, kFloatLanes> children;  ///< A node, or the complement of a primitive's index.
  };

  /// What becomes of a mesh, a map or a cloud.
  enum class Trees {
    kOpen,    ///< Its primitives within the region are taken.
    kBorrow,  ///< It keeps a LaneWorld of its own for all motions, which this one refers to.
    kDefer,
  };

  struct Borrowed {
    const LaneWorld* world;
    LinkSet checked;  ///< These three stand for those of its primitives.
    LinkSet certain;
    int object;
  };

  struct Setting {
    ObstacleOptions options;
    Region region;  ///< What is outside is left out.
    /// An obstacle that would take the number of primitives above this is not opened.
    std::size_t max_primitives;
    /// Primitive::checked and Primitive::certain for an obstacle.
    std::function<std::pair<LinkSet, LinkSet>(const WorldObject&)> links_of;
    Trees trees;
  };

  LaneWorld() = default;
  LaneWorld(const WorldSnapshot& world, const Setting& setting);

  /// The place in the world from which the primitives and the nodes are measured.
  const Eigen::Vector3d& origin() const { return origin_; }
  const boost::container::small_vector<Borrowed, 2>& borrowed() const { return borrowed_; }
  const std::vector<Primitive>& primitives() const { return primitives_; }
  /// The root is the last. There is none without primitives.
  const std::vector<Node>& nodes() const { return nodes_; }

  /// The links that must keep clear of an obstacle which is not among the primitives: one that is
  /// too large, that may change, or that has an inside which matters.
  LinkSet deferred() const { return deferred_; }

 private:
  using Items = std::vector<BoxTree::Item>::iterator;
  class Collector;

  /// Null if the object has too many primitives, or the region is too far from an endless one.
  static const LaneWorld* keptBy(const WorldObject& object, UnknownSpace unknown_space,
                                 const Region& region);

  int build(Items begin, Items end, Eigen::AlignedBox3d& around);

  Eigen::Vector3d origin_ = Eigen::Vector3d::Zero();
  boost::container::small_vector<Borrowed, 2> borrowed_;
  std::vector<Primitive> primitives_;
  std::vector<Node> nodes_;
  LinkSet deferred_ = 0;
};

}  // namespace fcl_curves::detail
