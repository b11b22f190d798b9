#pragma once

#include <array>

#include "search/lane_bodies.h"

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
  /// With `stop_at_violation`: the obstacle's part in it, if it is with one.
  std::optional<WorldPart> culprit;
};

struct LaneQuestion {
  const LaneRobot& robot;
  const std::vector<LaneRobot::Pair>& pairs;
  const LaneWorld& world;
  float margin;
  float self_margin;
  LinkSets links;
  bool stop_at_violation;  ///< If so, the other findings may be incomplete.
  bool stuck_is_violated;  ///< For a caller that checks every violation itself.
};

LaneVerdicts checkLanes(const LaneQuestion& question, const LaneJoints& joints);

}  // namespace fcl_curves::detail
