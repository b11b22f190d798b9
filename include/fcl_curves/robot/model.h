#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

#include "fcl_curves/curve.h"

namespace fcl_curves {

namespace detail {
struct RobotData;
}  // namespace detail

/// Joint positions by name, in radians or metres.
using JointState = std::map<std::string, double>;

/// How a link moves against its parent. The fields mean what they do in URDF.
struct Joint {
  enum class Type { kFixed, kRevolute, kContinuous, kPrismatic };

  /// The joint's position is multiplier * the position of `joint` + offset.
  struct Mimic {
    std::string joint;
    double multiplier = 1;
    double offset = 0;
  };

  std::string name;
  Type type = Type::kFixed;
  /// The link's frame in its parent's, at position zero.
  fcl::Transform3d origin = fcl::Transform3d::Identity();
  /// In the link's frame; of any length but zero.
  Eigen::Vector3d axis = Eigen::Vector3d::UnitZ();
  /// For planners. No query checks a trajectory against the limits or the velocity.
  Interval limits{-std::numeric_limits<double>::infinity(),
                  std::numeric_limits<double>::infinity()};
  double max_velocity = std::numeric_limits<double>::infinity();
  std::optional<Mimic> mimic;  ///< Has no effect on a fixed joint.
};

/// A rigid part of a robot, with the joint that carries it.
struct Link {
  std::string name;
  std::string parent;  ///< Empty for the root, whose joint is not used.
  Joint joint;
  /// Posed in the link's frame: spheres, boxes, cylinders, capsules, cones, ellipsoids, convex
  /// polytopes and triangle meshes. Their geometry must not change once a Robot holds it.
  std::vector<fcl::CollisionObjectd> shapes;
  /// If there are any, these are checked against obstacles in the place of `shapes`, as MoveIt's
  /// padded links are. Against the other links it is always `shapes`.
  std::vector<fcl::CollisionObjectd> padded_shapes = {};
};

/// A tree of links. The world frame is the root's. A robot is immutable, so threads share it
/// freely, and copies are cheap.
class Robot {
 public:
  /// Takes up to 1000 links: the root first, and every other after its parent. Throws
  /// std::invalid_argument for another order, a repeated name, a number that is not finite, a pose
  /// that is not within 1e-6 of a rigid one, a shape of another kind, or a mimic joint that leads
  /// nowhere. The queries are about the poses made rigid.
  explicit Robot(std::vector<Link> links);

  const std::vector<Link>& links() const;

  /// Throw std::invalid_argument for an unknown name.
  const Link& link(const std::string& name) const;
  const Joint& joint(const std::string& name) const;

  /// The joints that a state must give, which are neither fixed nor mimic, in the links' order.
  const std::vector<std::string>& jointNames() const;

  /// Every joint at zero, or in the middle of its limits if they exclude zero.
  JointState defaultState() const;

  /// This robot holding an object: a new link `name`, fixed to `link` and with the same frame. It
  /// is checked against every link, `link` too, unless AllowedCollisions lets the two touch.
  /// The other links' shapes are not prepared again.
  Robot withAttached(const std::string& name, const std::string& link,
                     std::vector<fcl::CollisionObjectd> shapes) const;

  /// The same for a link that is given whole, with a parent among this robot's links.
  Robot withLink(Link link) const;

 private:
  friend struct detail::RobotData;

  std::shared_ptr<const detail::RobotData> data_;
};

}  // namespace fcl_curves
