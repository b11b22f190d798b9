#pragma once

// Joint trajectories as files have them: several in a row, perhaps without times or with a time
// repeated, and with the state that they start from. joinPaths() makes of them one JointTrajectory
// that a RobotMotion takes. The readers throw ReadError.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fcl_curves/io/trajectory.h"
#include "fcl_curves/robot/motion.h"
#include "io/message/scene_messages.h"

namespace fcl_curves::io::detail {

/// At least one point, and times that do not decrease. If all are equal there are no times.
using JointPath = JointTrajectory;

/// The poses of a planar or floating joint, on the clock of the path that it goes with.
struct BasePath {
  std::string frame;
  /// They increase. Points that have none are counted, as those of the joints then are.
  std::vector<double> times;
  std::vector<scene::Poses> poses;
};

/// Paths that follow one another.
struct Plan {
  std::optional<scene::StateUpdate> start;
  std::vector<JointPath> paths;  ///< At least one.
  /// For the paths during which the base moves, by their indices.
  std::map<std::size_t, BasePath> bases = {};
};

/// Adds a point to a path, or refuses it at `place`.
void addPoint(JointPath& path, JointTrajectory::Point point, const Place& place);

/// Whether the points have times of their own.
bool isTimed(const JointPath& path);

/// Messages in YAML or JSON: one plan for each document that has points.
std::vector<Plan> parsePlanMessages(const std::string& text, const std::string& file,
                                    const MessageContext& context);

/// A table with a column for each joint that moves. Nothing if neither a line of the text nor
/// TrajectoryOptions::columns names a joint of the robot.
std::optional<JointPath> parseJointTable(const std::string& text, const std::string& file,
                                         const Robot& robot, const TrajectoryOptions& options,
                                         std::vector<std::string>& notes);

/// Either of the two, by the content of the file.
std::vector<Plan> readPlans(const std::string& file, const Robot& robot,
                            const TrajectoryOptions& options, const MessageContext& context);

/// What is known of the robot before its first path.
struct StateBefore {
  double time = 0;  ///< When the first path's clock starts.
  /// Must have each joint that a later path moves and the first does not.
  JointState positions;
  JointState velocities;  ///< Zero for a joint that is not listed.
};

/// The motion of a controller that is given the paths in turn. A joint stands still during the
/// paths that do not name it. Where a path's first point comes after its start, the way there is a
/// part of the result, as far as the state before is known. A jump becomes a straight move of a
/// microsecond, and points without times are a second apart. Throws std::invalid_argument for a
/// joint whose position is not known.
JointTrajectory joinPaths(const std::vector<JointPath>& paths, const StateBefore& before,
                          std::vector<std::string>& notes);

}  // namespace fcl_curves::io::detail
