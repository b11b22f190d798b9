#include "cli/robot_check.h"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "fcl_curves/robot.h"
#include "io/robot/parsers.h"
#include "io/text.h"

namespace fcl_curves::cli {
namespace {

using io::detail::counted;
using io::detail::quote;
using io::detail::TrajectoryMessage;

std::string describe(const JointTrajectory& trajectory) {
  const std::vector<JointTrajectory::Point>& points = trajectory.points;
  std::set<std::string> kinds;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const bool cubic = !points[i - 1].velocities.empty() && !points[i].velocities.empty();
    const bool quintic = !points[i - 1].accelerations.empty() && !points[i].accelerations.empty();
    kinds.insert(quintic ? "quintic" : cubic ? "cubic" : "linear");
  }
  std::string pieces;
  for (const std::string& kind : kinds) pieces += (pieces.empty() ? "" : " and ") + kind;
  return counted(points.size(), "point") + " of " +
         counted(trajectory.joint_names.size(), "joint") + ", " +
         (pieces.empty() ? "at rest" : "joined by " + pieces + " pieces") +
         "; t = " + decimal(points.front().time, 4) + " to " + decimal(points.back().time, 4);
}

std::string describe(const Robot& robot) {
  std::size_t shapes = 0;
  for (const Link& link : robot.links()) shapes += link.shapes.size();
  return "robot of " + counted(robot.links().size(), "link") + ", " +
         counted(robot.jointNames().size(), "joint") + " and " +
         counted(shapes, "collision shape") + "; the world frame is " +
         quote(robot.links()[0].name);
}

// The joints that the trajectory leaves out, and where each value comes from.
JointState restOf(const TrajectoryMessage& message, const io::RobotScene& scene,
                  const Options& options, std::vector<std::string>& notes) {
  const auto moves = [&](const std::string& name) {
    const std::vector<std::string>& names = message.trajectory.joint_names;
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  for (const auto& given : options.joints) {
    const Joint& joint = scene.robot.joint(given.first);
    const char* const cause = joint.type == Joint::Type::kFixed ? " is fixed"
                              : joint.mimic                     ? " mimics another"
                              : moves(joint.name)               ? " is in the trajectory"
                                                                : nullptr;
    if (cause != nullptr) throw std::invalid_argument("--joint: " + quote(joint.name) + cause);
  }
  JointState state = options.joints;
  for (const auto& [name, usual] : scene.robot.defaultState()) {
    if (moves(name) || state.count(name) > 0) continue;
    const bool in_start = message.start.count(name) > 0;
    const bool in_scene = scene.state.count(name) > 0;
    state[name] = in_start ? message.start.at(name) : in_scene ? scene.state.at(name) : usual;
    const char* const source = in_start   ? ", as in trajectory_start"
                               : in_scene ? ", as in the scene"
                                          : "";
    notes.push_back(name + " is not in the trajectory and stays at " + decimal(state[name]) +
                    source + "; --joint sets it");
  }
  return state;
}

// Attached objects are read from scenes alone, so one that only the trajectory's file knows would
// go unchecked.
void requireAttached(const TrajectoryMessage& message, const Robot& robot,
                     const std::string& file) {
  for (const std::string& name : message.attached) {
    const auto is_it = [&](const Link& link) { return link.name == name; };
    if (std::any_of(robot.links().begin(), robot.links().end(), is_it)) continue;
    throw io::ReadError(file, 0,
                        "in trajectory_start the robot holds " + quote(name) +
                            ", but no --scene attaches it; give the PlanningScene that does");
  }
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

// The scenes' objects as placed around the robot, and the maps and meshes.
Obstacles obstaclesOf(const io::RobotScene& scene, const Surroundings& world) {
  std::set<const fcl::CollisionObjectd*> unplaced;
  for (const io::Scene& file : world.scenes) {
    for (const io::SceneObject& object : file.objects) {
      for (const auto& shape : object.shapes) unplaced.insert(shape.get());
    }
  }
  std::vector<const fcl::CollisionObjectd*> objects = scene.obstacles().objects();
  for (const fcl::CollisionObjectd* object : world.objects()) {
    if (unplaced.count(object) == 0) objects.push_back(object);
  }
  return objects;
}

RobotMotion motionOf(const Robot& robot, const JointTrajectory& trajectory, const JointState& state,
                     const std::string& file) {
  try {
    return {robot, trajectory, state};
  } catch (const std::invalid_argument& error) {
    throw io::ReadError(file, 0, error.what());
  }
}

}  // namespace

Report checkRobotTrajectory(const Options& options, const Surroundings& world) {
  const std::string& file = options.trajectories[0];
  const TrajectoryMessage message = io::detail::readTrajectoryMessage(file);
  const JointTrajectory& trajectory = message.trajectory;
  const Robot robot = io::readUrdf(options.robot, options.packages);
  Report report;
  report.inputs = {{file, describe(trajectory)}, {options.robot, describe(robot)}};
  noteBareLinks(robot, report.notes);

  AllowedCollisions allowed;
  if (!options.srdf.empty()) {
    allowed = io::readSrdf(options.srdf, robot);
    report.inputs.push_back({options.srdf, counted(allowed.linkPairs().size(), "pair") +
                                               " of links may touch, and the others are checked"});
  } else if (world.inputs.empty()) {
    throw std::invalid_argument(
        "there is nothing to check against; give --scene, --map, --mesh or --srdf");
  } else {
    report.notes.emplace_back(
        "without --srdf the robot is checked against the world only, not for self-collision");
  }
  const io::RobotScene scene = io::placeRobot(robot, allowed, world.scenes);
  requireAttached(message, scene.robot, file);
  report.notes.insert(report.notes.end(), scene.notes.begin(), scene.notes.end());
  const RobotMotion motion =
      motionOf(scene.robot, trajectory, restOf(message, scene, options, report.notes), file);
  if (motion.domain().lower > 0) {
    report.notes.emplace_back(
        "the first point is not at t = 0, and the controller's way to it is not checked");
  }

  const RobotOptions query{options.query(motion.domain(), world.size + trajectory.points.size()),
                           scene.allowed, !options.srdf.empty()};
  if (query.window) {
    report.notes.push_back("only t = " + decimal(query.window->lower) + " to " +
                           decimal(query.window->upper) + " is checked");
  }
  const RobotReport result = checkRobot(motion, obstaclesOf(scene, world), options.margin, query);

  const auto findingOf = [&](const auto& found) -> std::optional<Finding> {
    if (!found.witness) return std::nullopt;
    const Witness& at = *found.witness;
    std::string object = at.object == nullptr ? found.other_link : scene.nameOf(at.object);
    if (object.empty()) object = world.nameOf(at.object);
    return Finding{at.t, file, found.link, object, at.point, at.other_point};
  };
  report.verdict = result.verdict;
  report.lower = result.closest.lower;
  report.upper = result.closest.upper;
  report.distance_decided = result.closest.status == Status::kDecided;
  report.closest = findingOf(result.closest);
  report.first_violation = findingOf(result.first);
  if (result.verdict != Verdict::kClear) report.clear_until = result.first.t;
  return report;
}

}  // namespace fcl_curves::cli
