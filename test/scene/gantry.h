#pragma once

// A small robot for the tests of scenes, whose poses can be worked out by hand.

#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/robot/model.h"

namespace fcl_curves::test {

inline fcl::Transform3d shifted(double x, double y = 0, double z = 0) {
  return fcl::Transform3d(Eigen::Translation3d(x, y, z));
}

inline fcl::CollisionObjectd ballShape(double radius, const fcl::Transform3d& pose = shifted(0)) {
  return {std::make_shared<fcl::Sphered>(radius), pose};
}

/// Three balls of radius 0.1: "frame" at the origin, "trolley" at (travel, 0, 1), and "hook" half a
/// metre below that.
inline Robot gantry() {
  Joint travel;
  travel.name = "travel";
  travel.type = Joint::Type::kPrismatic;
  travel.origin = shifted(0, 0, 1);
  travel.axis = Eigen::Vector3d::UnitX();
  Joint rope;
  rope.name = "rope";
  rope.origin = shifted(0, 0, -0.5);
  return Robot({{"frame", "", {}, {ballShape(0.1)}},
                {"trolley", "frame", travel, {ballShape(0.1)}},
                {"hook", "trolley", rope, {ballShape(0.1)}}});
}

}  // namespace fcl_curves::test
