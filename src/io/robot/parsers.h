#pragma once

#include "fcl_curves/robot/files.h"

// The readers of files.h, on decoded text. `file` is the name for messages and relative paths.

namespace fcl_curves::io::detail {

Robot parseUrdf(const std::string& text, const std::string& file,
                const std::map<std::string, std::string>& packages);
AllowedCollisions parseSrdf(const std::string& text, const std::string& file, const Robot& robot);

/// A joint trajectory, and what the `trajectory_start` of a MoveIt message around it says.
struct TrajectoryMessage {
  JointTrajectory trajectory;
  JointState start;
  std::vector<std::string> attached;  ///< The names of the objects that the robot holds.
};

TrajectoryMessage parseTrajectoryMessage(const std::string& text, const std::string& file);
TrajectoryMessage readTrajectoryMessage(const std::string& file);

}  // namespace fcl_curves::io::detail
