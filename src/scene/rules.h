#pragma once

// MoveIt's rules for what is checked against what. A scene becomes a query in three steps, and a
// caller may keep the result of each: paddedRobot(), withBodies() and allowedCollisions().

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "fcl_curves/robot/queries.h"
#include "scene/padding.h"

namespace fcl_curves::scene {

/// The name by which the allowed-collision matrix knows the occupancy map.
inline constexpr const char* kOctomap = "<octomap>";

/// An object that a link carries.
struct AttachedBody {
  std::string name;
  std::string link;
  Shapes shapes;                              ///< Posed in the link's frame.
  std::vector<std::string> touch_links = {};  ///< Links, and other bodies, that it may touch.
  Shapes padded_shapes = {};                  ///< If empty, they are made from `shapes`.
};

/// `robot` with one more link for each body, named as the body is and padded as its link is. The
/// other links are not prepared again. Throws std::invalid_argument as Robot::withLink does.
Robot withBodies(Robot robot, const std::vector<AttachedBody>& bodies, const Padding& padding);

/// A shape of a world object, by the object's name.
struct NamedObstacle {
  std::string name;
  const fcl::CollisionObjectd* shape = nullptr;
};

struct Rules {
  /// Whether the matrix always lets two links, bodies or objects touch. An entry that depends on
  /// the contact must give false, so that the pair is checked. Unset, it lets nothing touch.
  std::function<bool(const std::string&, const std::string&)> matrix;
  /// The links that the planning group moves. A pair is checked only if one of the two is such a
  /// link, or a body on one. Unset, all links count.
  std::optional<std::set<std::string>> moved_links = std::nullopt;
  /// Whether a body may touch its own link without listing it. The definition of
  /// AttachedCollisionObject says so, but MoveIt checks the pair.
  bool own_link_may_touch = false;
};

/// Adds to `allowed` the pairs that MoveIt does not check. `robot` holds the bodies.
AllowedCollisions allowedCollisions(const Robot& robot, const std::vector<AttachedBody>& bodies,
                                    const std::vector<NamedObstacle>& obstacles, const Rules& rules,
                                    AllowedCollisions allowed = {});

}  // namespace fcl_curves::scene
