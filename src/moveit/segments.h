#pragma once

// Cuts a RobotTrajectory into segments that a query can take: times that increase, and one set of
// attached bodies and resting joints. Where the waypoints leave open what happens between two of
// them, there is a segment for each possibility, and all of them have to be clear.

#include <set>
#include <string>
#include <vector>

#include "fcl_curves/robot/motion.h"
#include "moveit/versions.h"

namespace fcl_curves::detail {

struct Segment {
  JointTrajectory motion;
  /// Places the base, sets the other joints and carries the bodies. One of the waypoints.
  const moveit::core::RobotState* state;
  /// Whether continuous joints turn the short way here, as in MoveIt, and not as written.
  bool is_unwound = false;
};

/// Needs at least one waypoint. Throws std::invalid_argument as proveTrajectory() describes.
std::vector<Segment> segmentsOf(const robot_trajectory::RobotTrajectory& trajectory);

/// Adds the links that the segments move.
void addMovedLinks(std::set<std::string>& links, const std::vector<Segment>& segments);

/// `to`, less the whole turns that a continuous joint would make on its way there from `from`.
double unwound(double from, double to);

bool isContinuous(const moveit::core::JointModel& joint);

}  // namespace fcl_curves::detail
