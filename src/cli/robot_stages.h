#pragma once

// From the command line's files to what the robot's queries take. A plan's start state may move the
// base or change what the robot holds, so each plan that has one begins a stage with a robot and a
// world of its own. The stages share one clock.

#include <vector>

#include "cli/options.h"
#include "cli/report.h"
#include "cli/surroundings.h"
#include "fcl_curves/robot/queries.h"

namespace fcl_curves::cli {

struct RobotStage {
  RobotMotion motion;
  Surroundings world;  ///< Every obstacle, in the frame of the root link at the start.
  RobotOptions query;  ///< Its window is set.
  /// The files of the trajectories, each with the time at which it ends.
  std::vector<std::pair<double, std::string>> files;

  const std::string& fileAt(double time) const;
};

/// The stages that --from and --to leave, at least one. Adds their inputs and notes to `report`.
std::vector<RobotStage> loadRobotStages(const Options& options, const Surroundings& world,
                                        Report& report);

}  // namespace fcl_curves::cli
