#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "fcl_curves/detail/once.h"
#include "motion/skeleton.h"
#include "obstacle/polytope.h"
#include "obstacle/sphere_tree.h"

// All that a Robot holds: its skeleton, and a sphere tree over the shapes of each link and of each
// body, in that body's frame.

namespace fcl_curves::detail {

struct LaneRobot;

/// One of a link's shapes, prepared. Robots that have the link in common share it.
struct ShapeModel {
  SphereTree tree;
  const SphereNode* top;
  std::vector<Eigen::Vector3d> samples;  ///< A point of each of its connected components.
  std::optional<MeshInterior> interior;  ///< For a mesh with a closed surface,
  Placement pose;                        ///< whose own frame this is.
  double reach;  ///< At least the distance from its points and its own origin to the link's origin.
  std::optional<Polytope> polytope;
};

struct RobotData {
  /// Its index is the owner of its sphere tree's nodes.
  struct LinkShape {
    std::size_t link;
    const fcl::CollisionObjectd* object;
    std::shared_ptr<const ShapeModel> model;
    bool meets_links;  ///< Whether it is checked against the other links,
    bool meets_world;  ///< and against obstacles.
  };

  /// The tops of the trees over some of the shapes. Null where there are none.
  struct Tops {
    std::vector<const SphereNode*> links;
    std::vector<const SphereNode*> bodies;
  };

  /// `shorter` is null, or a robot whose links are the first of these.
  explicit RobotData(std::vector<Link> all_links, const RobotData* shorter = nullptr);

  static const RobotData& of(const Robot& robot) { return *robot.data_; }

  int bodyOf(std::size_t link) const { return skeleton.mounts[link].body; }

  std::vector<Link> links;
  Skeleton skeleton;
  std::vector<LinkShape> shapes;
  std::vector<std::vector<std::size_t>> body_links;
  SphereTree groups;
  Tops against_links;
  Tops against_world;
  std::vector<Eigen::Vector3d> centers;  ///< For each body, a point amid its shapes.
  double reach = 0;                      ///< The greatest of the shapes'.
  Once lanes_made;
  mutable std::shared_ptr<const LaneRobot> lanes;  ///< See LaneRobot::of().
};

}  // namespace fcl_curves::detail
