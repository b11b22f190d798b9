#pragma once

// `fcl-curves check --robot`.

#include "cli/options.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "cli/surroundings.h"

namespace fcl_curves::cli {

/// Checks the joint trajectories of the robot options.robot, and writes the plot if one is asked
/// for. It answers for all that Surroundings::scene_files holds. Bad input throws a std::exception
/// that names the cause.
Report checkRobotTrajectory(const Options& options, const Surroundings& world, Progress& progress);

}  // namespace fcl_curves::cli
