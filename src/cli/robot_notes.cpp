#include "cli/robot_notes.h"

#include <cmath>
#include <set>

#include "cli/report.h"

namespace fcl_curves::cli {
namespace {

using io::detail::counted;
using io::detail::quote;
using io::detail::quotedList;

// Sensors and planners pass a limit by a little.
bool isFarOutside(const Interval& limits, double position) {
  const double allowance = 0.02 * limits.width();
  return limits.width() > 0 &&
         (position < limits.lower - allowance || position > limits.upper + allowance);
}

}  // namespace

std::string describeRobot(const Robot& robot) {
  std::size_t shapes = 0;
  for (const Link& link : robot.links()) shapes += link.shapes.size();
  return "robot of " + counted(robot.links().size(), "link") + ", " +
         counted(robot.jointNames().size(), "joint") + " and " +
         counted(shapes, "collision shape") + "; places are in the frame " +
         quote(robot.links()[0].name);
}

std::string describePaths(const std::vector<io::detail::JointPath>& paths) {
  std::set<std::string> kinds;
  std::set<std::string> joints;
  std::size_t count = 0;
  for (const io::detail::JointPath& path : paths) {
    const std::vector<JointTrajectory::Point>& points = path.points;
    const bool timed = io::detail::isTimed(path);
    for (std::size_t i = 1; i < points.size(); ++i) {
      const bool cubic =
          timed && !points[i - 1].velocities.empty() && !points[i].velocities.empty();
      const bool quintic = !points[i - 1].accelerations.empty() && !points[i].accelerations.empty();
      kinds.insert(!cubic ? "linear" : quintic ? "quintic" : "cubic");
    }
    joints.insert(path.joint_names.begin(), path.joint_names.end());
    count += points.size();
  }
  std::string pieces;
  for (const std::string& kind : kinds) pieces += (pieces.empty() ? "" : " and ") + kind;
  const std::string text = counted(count, "point") + " of " + counted(joints.size(), "joint") +
                           ", " + (pieces.empty() ? "at rest" : "joined by " + pieces + " pieces");
  if (paths.size() > 1) return text + "; " + std::to_string(paths.size()) + " trajectories in turn";
  if (!io::detail::isTimed(paths[0])) return text + "; no times";
  return text + "; t = " + decimal(paths[0].points.front().time, 4) + " to " +
         decimal(paths[0].points.back().time, 4);
}

// A frame at the tip of a chain or between fixed joints rarely has a body. A link that turns or
// slides usually has one, and may have lost it to a misspelt or missing <collision>.
void noteBareLinks(const Robot& robot, std::vector<std::string>& notes) {
  std::string names;
  for (const Link& link : robot.links()) {
    if (!link.shapes.empty() || link.joint.type == Joint::Type::kFixed) continue;
    names += (names.empty() ? "" : ", ") + quote(link.name);
  }
  if (!names.empty()) notes.push_back("no <collision> element, so nothing to check, on " + names);
}

void noteJointValues(const Robot& robot, const JointTrajectory& trajectory, const JointState& rest,
                     std::vector<std::string>& notes) {
  JointState outside;
  std::vector<std::string> turning;
  for (const auto& [name, position] : rest) {
    if (isFarOutside(robot.joint(name).limits, position)) outside[name] = position;
  }
  for (std::size_t j = 0; j < trajectory.joint_names.size(); ++j) {
    const Joint& joint = robot.joint(trajectory.joint_names[j]);
    double before = trajectory.points.front().positions[j];
    for (const JointTrajectory::Point& point : trajectory.points) {
      const double position = point.positions[j];
      if (isFarOutside(joint.limits, position)) outside.emplace(joint.name, position);
      if (joint.type == Joint::Type::kContinuous && std::abs(position - before) > M_PI + 1e-9) {
        turning.push_back(joint.name);
      }
      before = position;
    }
  }
  for (const auto& [name, position] : outside) {
    const Interval limits = robot.joint(name).limits;
    notes.push_back(name + " is at " + decimal(position) + ", far outside its limits of " +
                    decimal(limits.lower) + " to " + decimal(limits.upper) +
                    "; positions are read as radians and metres");
  }
  if (turning.empty()) return;
  notes.push_back(
      "more than half a turn lies between two points of " + quotedList(turning) +
      ", which has no limits; it is checked as written, in radians, but MoveIt and some "
      "controllers take the short way round");
}

void noteLeap(const io::detail::JointPath& path, const JointState& before,
              const std::string& source, std::vector<std::string>& notes) {
  constexpr double kStartTolerance = 0.01;  // MoveIt's allowed_start_tolerance.
  const JointTrajectory::Point& first = path.points.front();
  if (first.time > 0 && io::detail::isTimed(path)) return;
  std::vector<std::string> names;
  for (std::size_t j = 0; j < path.joint_names.size(); ++j) {
    const auto given = before.find(path.joint_names[j]);
    if (given != before.end() && std::abs(given->second - first.positions[j]) > kStartTolerance) {
      names.push_back(given->first);
    }
  }
  if (names.empty()) return;
  notes.push_back("a plan's first point differs from " + source + " in " + quotedList(names) +
                  "; it has no time to get there, and that way is not checked");
}

}  // namespace fcl_curves::cli
