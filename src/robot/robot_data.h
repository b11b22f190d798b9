#pragma once

#include <cstddef>
#include <vector>

#include "motion/skeleton.h"
#include "robot/cover.h"

namespace fcl_curves::detail {

/// All that a Robot holds. The cover has one tree for each body, in that body's frame.
struct RobotData {
  /// One of the links' shapes. Its index is the owner of its patches.
  struct Element {
    std::size_t link;
    const fcl::CollisionObjectd* shape;
    int top;
    std::vector<Eigen::Vector3d> samples;  ///< A point of each of its connected pieces.
  };

  explicit RobotData(std::vector<Link> all_links);

  static const RobotData& of(const Robot& robot) { return *robot.data_; }

  int bodyOf(const Element& element) const { return skeleton.mounts[element.link].body; }

  std::vector<Link> links;
  Skeleton skeleton;
  Cover cover;
  std::vector<Element> elements;
  std::vector<int> link_tops;  ///< The patch that covers each link; -1 if it has no shapes.
  std::vector<int> body_tops;  ///< The same for each body.
  std::vector<std::vector<std::size_t>> body_links;  ///< The links with shapes on each body.
  double reach = 0;  ///< At least the distance from any shape's points to its link's origin.
};

}  // namespace fcl_curves::detail
