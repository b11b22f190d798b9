#pragma once

#include <vector>

#include "motion/robot_data.h"
#include "obstacle/lane_world.h"

// A robot in single precision, as the vector first pass reads it: its joints, a ball around each
// link, a few dozen spheres that cover the link, and all pairs of links.

namespace fcl_curves::detail {

struct LaneRobot {
  static constexpr std::size_t kMaxBodies = 32;
  static constexpr std::size_t kMaxSpheres = 48;  ///< On one link.

  struct Joint {
    int parent;
    Eigen::Matrix3f rotation;  ///< Body::origin.
    Eigen::Vector3f translation;
    bool slides;
    float limit;   ///< The greatest magnitude of its position that the pass takes.
    float length;  ///< At least the distance from the parent's origin to the body's.
  };

  struct Sphere {
    Eigen::Vector3f center;  ///< In the body's frame.
    float outer;             ///< A link's spheres of this radius cover it.
    float inner;             ///< A sphere of this radius lies in the link. May be minus infinity.
  };

  /// A link's shapes: those that meet the world, or those that meet the other links.
  struct Cover {
    int link;
    int body;
    Sphere ball;
    float lever;  ///< At least the distance from the body's origin to any of the centres.
    std::vector<Sphere> spheres;
    /// Around the link's closed meshes, in the body's frame. Their spheres cover only the surface.
    Eigen::AlignedBox3f interior;
    std::vector<Eigen::Vector3f> samples;  ///< A point of each connected part.
    /// The robot's own, if the link is one shape that has one. `lever` then covers its corners too.
    const Polytope* polytope = nullptr;
    std::vector<Polytope::Ball> inner_balls = {};  ///< With a polytope.
  };

  struct Pair {
    std::array<int, 2> covers;  ///< In `against_links`.
    int frame;                  ///< The last body that both hang from.
    /// At least the distance from any joint between that body and each link to the link's centres.
    std::array<float, 2> levers;
    LinkSet links;
  };

  explicit LaneRobot(const RobotData& robot);

  /// The one that the robot keeps from its first use on.
  static const LaneRobot& of(const RobotData& robot);

  /// A joint's share in LaneJoints::magnitude.
  double magnitudeOf(std::size_t body, double position) const {
    return joints[body].slides ? position / reach : position;
  }

  /// False for a robot with too many bodies or links, or of a size that floats do not suit. The
  /// rest is then empty.
  bool isUsable() const { return !joints.empty(); }

  std::vector<Joint> joints;  ///< One for each body.
  std::vector<Cover> against_world;
  std::vector<Cover> against_links;
  std::vector<Pair> pairs;
  double reach = 0;  ///< At least the distance from the root's origin to any point, and any lever.
  int depth = 0;     ///< The most joints between the world and a body.
};

}  // namespace fcl_curves::detail
