#pragma once

// The picture of a robot's check: the robot among the obstacles at its closest pose, from above and
// from the side, and the clearance over time.

#include "cli/robot_stages.h"

namespace fcl_curves::cli {

/// Writes the SVG file options.plot. `closest` is the stage that Report::closest lies in. Throws
/// std::runtime_error if the file cannot be written.
void writeRobotPlot(const std::vector<RobotStage>& stages, const RobotStage& closest,
                    const Report& report, const Options& options);

}  // namespace fcl_curves::cli
