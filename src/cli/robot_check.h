#pragma once

#include "cli/options.h"
#include "cli/report.h"
#include "cli/surroundings.h"

namespace fcl_curves::cli {

/// Checks the joint trajectory options.trajectories[0] of the robot options.robot.
///
/// It answers for all that Surroundings::scenes holds beside the obstacles: their frames, the
/// attached objects, the allowed pairs, the robot's state and its padding. Bad input throws a
/// std::exception that names the cause.
Report checkRobotTrajectory(const Options& options, const Surroundings& world);

}  // namespace fcl_curves::cli
