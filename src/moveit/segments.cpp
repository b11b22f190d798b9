#include "moveit/segments.h"

#include <cmath>

#include "math/require.h"
#include "moveit/prepared_robot.h"

namespace fcl_curves::detail {
namespace {

using moveit::core::JointModel;
using moveit::core::RobotState;
using robot_trajectory::RobotTrajectory;
using Point = JointTrajectory::Point;

// Where two plans are joined, a joint that stands still may differ by this much, in radians or
// metres. Both of its values are checked.
constexpr double kStandstill = 1e-4;

[[noreturn]] void refuseWaypoint(std::size_t index, const std::string& cause) {
  refuse("RobotTrajectory", "at waypoint " + std::to_string(index) + ", " + cause);
}

// What the controller gets, with its times in whole nanoseconds.
JointTrajectory commandOf(const RobotTrajectory& trajectory) {
  constexpr double kLongest = 1e9;  // Seconds. The message holds about twice that.
  double total = 0;
  for (std::size_t i = 0; i < trajectory.getWayPointCount(); ++i) {
    const double duration = trajectory.getWayPointDurationFromPrevious(i);
    total += duration;
    if (duration >= 0 && total <= kLongest) continue;
    refuseWaypoint(i, "the time since the one before is " + toText(duration) + " s");
  }
  moveit_msgs::msg::RobotTrajectory message;
  trajectory.getRobotTrajectoryMsg(message);
  JointTrajectory command{std::move(message.joint_trajectory.joint_names), {}};
  for (auto& point : message.joint_trajectory.points) {
    if (point.velocities.empty()) point.accelerations.clear();
    command.points.push_back({point.time_from_start.sec + 1e-9 * point.time_from_start.nanosec,
                              std::move(point.positions), std::move(point.velocities),
                              std::move(point.accelerations)});
  }
  command.points.resize(trajectory.getWayPointCount());  // It has none if a group is only a base.
  return command;
}

// The joints that the controller's message does not move.
std::vector<const JointModel*> restingJoints(const moveit::core::RobotModel& model,
                                             const std::vector<std::string>& commanded) {
  std::vector<const JointModel*> joints;
  for (const JointModel* joint : model.getActiveJointModels()) {
    if (std::count(commanded.begin(), commanded.end(), joint->getName()) > 0) continue;
    joints.push_back(joint);
  }
  return joints;
}

// Whether anything but the commanded joints differs between a waypoint and the one before it.
bool changesAt(const RobotTrajectory& trajectory, std::size_t index,
               const std::vector<const JointModel*>& resting) {
  const RobotState& before = trajectory.getWayPoint(index - 1);
  const RobotState& state = trajectory.getWayPoint(index);
  bool changes = false;
  for (const JointModel* joint : resting) {
    for (std::size_t k = 0; k < joint->getVariableCount(); ++k) {
      const double value = state.getJointPositions(joint)[k];
      changes = changes || value != before.getJointPositions(joint)[k];
      const double start = trajectory.getFirstWayPoint().getJointPositions(joint)[k];
      if (std::abs(value - start) <= kStandstill) continue;
      refuseWaypoint(index,
                     "joint '" + joint->getName() + "' has moved, " +
                         (joint->getVariableCount() > 1 ? "and a moving base cannot be proven"
                                                        : "but is not in the trajectory's group"));
    }
  }
  if (sameBodies(before, state)) return changes;
  for (const moveit::core::AttachedBody* body : bodiesOf(before)) {
    if (state.hasAttachedBody(body->getName())) continue;
    refuseWaypoint(index, "'" + body->getName() +
                              "' is no longer attached, and the scene does not say where it is; "
                              "prove each part in its own scene");
  }
  return true;
}

// Compares a point with the first one that has its time.
void requireStandstill(const JointTrajectory& command, std::size_t index) {
  const Point& point = command.points[index];
  const Point& first = *std::partition_point(command.points.begin(), command.points.end(),
                                             [&](const Point& p) { return p.time < point.time; });
  for (std::size_t j = 0; j < command.joint_names.size(); ++j) {
    const double step = point.positions[j] - first.positions[j];
    if (std::abs(step) <= kStandstill) continue;
    refuseWaypoint(index, "joint '" + command.joint_names[j] + "' moves by " + toText(step) +
                              " in no time: the path is not timed, so the proof has to come after "
                              "time parameterization");
  }
}

// Empty unless a continuous joint turns more than half round between the two points.
std::optional<Point> shortWayTo(const Point& from, Point to,
                                const std::vector<std::size_t>& continuous) {
  bool differs = false;
  for (const std::size_t j : continuous) {
    const double position = unwound(from.positions[j], to.positions[j]);
    differs = differs || position != to.positions[j];
    to.positions[j] = position;
  }
  return differs ? std::optional<Point>(std::move(to)) : std::nullopt;
}

// A first point that is due later is reached from the same place, at rest. The spline swings out
// if it has a velocity.
Point restBefore(Point first) {
  first.time = 0;
  std::fill(first.velocities.begin(), first.velocities.end(), 0);
  std::fill(first.accelerations.begin(), first.accelerations.end(), 0);
  return first;
}

bool movesJoint(const Segment& segment, std::size_t column, double start) {
  const auto is_set = [&](const std::vector<double>& rates) {
    return !rates.empty() && rates[column] != 0;
  };
  const std::vector<Point>& points = segment.motion.points;
  return std::any_of(points.begin(), points.end(), [&](const Point& point) {
    return point.positions[column] != start || is_set(point.velocities) ||
           is_set(point.accelerations);
  });
}

}  // namespace

std::vector<Segment> segmentsOf(const RobotTrajectory& trajectory) {
  const moveit::core::RobotModel& model = *trajectory.getRobotModel();
  const JointTrajectory command = commandOf(trajectory);
  const std::vector<std::string>& names = command.joint_names;
  const std::vector<const JointModel*> resting = restingJoints(model, names);
  std::vector<std::size_t> continuous;
  for (std::size_t j = 0; j < names.size(); ++j) {
    if (isContinuous(*model.getJointModel(names[j]))) continuous.push_back(j);
  }

  std::vector<Segment> segments;
  Segment current{{names, {}}, &trajectory.getFirstWayPoint()};
  if (command.points[0].time > 0) current.motion.points.push_back(restBefore(command.points[0]));
  current.motion.points.push_back(command.points[0]);
  for (std::size_t i = 1; i < command.points.size(); ++i) {
    const Point& from = command.points[i - 1];
    const Point& to = command.points[i];
    const RobotState* const state = &trajectory.getWayPoint(i);
    const bool changes = changesAt(trajectory, i, resting);
    if (to.time == from.time) {
      requireStandstill(command, i);
      segments.push_back(std::exchange(current, {{names, {to}}, state}));
      continue;
    }
    if (const std::optional<Point> end = shortWayTo(from, to, continuous)) {
      segments.push_back({{names, {from, *end}}, current.state, true});
      if (changes) segments.push_back({{names, {from, *end}}, state, true});
    }
    current.motion.points.push_back(to);
    // The change may come at any time between the two waypoints.
    if (changes) segments.push_back(std::exchange(current, {{names, {from, to}}, state}));
  }
  segments.push_back(std::move(current));
  return segments;
}

void addMovedLinks(std::set<std::string>& links, const std::vector<Segment>& segments) {
  const Segment& any = segments.front();
  for (std::size_t j = 0; j < any.motion.joint_names.size(); ++j) {
    const double start = any.motion.points[0].positions[j];
    const auto moves = [&](const Segment& segment) { return movesJoint(segment, j, start); };
    if (std::none_of(segments.begin(), segments.end(), moves)) continue;
    const JointModel& joint = *any.state->getJointModel(any.motion.joint_names[j]);
    for (const moveit::core::LinkModel* link : joint.getDescendantLinkModels()) {
      links.insert(link->getName());
    }
  }
}

double unwound(double from, double to) {
  return std::abs(to - from) > M_PI ? from + std::remainder(to - from, 2 * M_PI) : to;
}

bool isContinuous(const JointModel& joint) {
  return joint.getType() == JointModel::REVOLUTE &&
         static_cast<const moveit::core::RevoluteJointModel&>(joint).isContinuous();
}

}  // namespace fcl_curves::detail
