#pragma once

#include <array>

#include "motion/lane_robot.h"

// One look at a robot during eight spans of time at once, in single precision.
//
// Forward kinematics gives each body's pose and twist at the middles of the spans. At the fraction
// s of the half span, from -1 to 1, a point is at p + s v + e, where v is its velocity in the
// middle and |e| has a bound of second order. A sphere is then clear of a convex set if
//
//     distance in the middle - |v . normal| > radius + bound on |e|,
//
// since the set lies behind its support plane. A link's ball is tried first, and its spheres only
// where that is in doubt. Spheres that overlap in the middle without being grown prove a violation.

namespace fcl_curves::detail {

/// What the joints do in the lanes: joint i is within detour[i] of middle[i] + s step[i].
struct LaneJoints {
  std::array<Floats, LaneRobot::kMaxBodies> middle;
  std::array<Floats, LaneRobot::kMaxBodies> step;
  std::array<Floats, LaneRobot::kMaxBodies> detour;  ///< Read only with `has_detours`.
  bool has_detours;
  /// The sum over the joints of the largest position of each, for the rounding. That of a slide
  /// counts as a share of the robot's reach. Each may err by 16 kFloatUnit of it.
  float magnitude;
};

/// The links to check against the world, and those to check against each other.
struct LinkSets {
  LinkSet world = 0;
  LinkSet self = 0;

  bool any() const { return (world | self) != 0; }
  void add(const LinkSets& more) {
    world |= more.world;
    self |= more.self;
  }
};

struct LaneVerdicts {
  /// For each lane, what is not proven clear. Of that, a shorter span may settle `in_doubt`, but
  /// not `stuck`.
  std::array<LinkSets, kFloatLanes> in_doubt;
  std::array<LinkSets, kFloatLanes> stuck;
  unsigned violated = 0;  ///< The lanes with a violation in their middle, which are stuck too.
};

struct LaneQuestion {
  const LaneRobot& robot;
  const LaneWorld& world;
  float margin;
  float self_margin;
  LinkSets links;
  bool stop_at_violation;  ///< If so, the other findings may be incomplete.
};

LaneVerdicts checkLanes(const LaneQuestion& question, const LaneJoints& joints);

}  // namespace fcl_curves::detail
