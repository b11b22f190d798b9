#pragma once

// What the report says about a robot and its trajectories, so that a wrong file or unit shows.

#include <string>
#include <vector>

#include "io/robot/plans.h"

namespace fcl_curves::cli {

std::string describeRobot(const Robot& robot);
std::string describePaths(const std::vector<io::detail::JointPath>& paths);

/// Links that move, and have no shapes.
void noteBareLinks(const Robot& robot, std::vector<std::string>& notes);

/// Positions far outside the joints' limits, and continuous joints that take the long way round.
void noteJointValues(const Robot& robot, const JointTrajectory& trajectory, const JointState& rest,
                     std::vector<std::string>& notes);

/// A first point at t = 0 that is not where `before` has the robot. `source` names the state.
void noteLeap(const io::detail::JointPath& path, const JointState& before,
              const std::string& source, std::vector<std::string>& notes);

}  // namespace fcl_curves::cli
