#include "io/robot/plans.h"

#include <algorithm>
#include <cmath>

#include "fcl_curves/robot/files.h"
#include "io/message/notes.h"
#include "math/require.h"
#include "motion/joint_spline.h"

namespace fcl_curves::io {
namespace detail {
namespace {

using Point = JointTrajectory::Point;

// The time that a jump is given. Later points are put off by as much, which keeps their pieces'
// shapes.
constexpr double kJumpSeconds = 1e-6;

class PathJoiner {
 public:
  PathJoiner(const std::vector<JointPath>& paths, const StateBefore& before,
             std::vector<std::string>& notes)
      : state_(before), notes_(notes) {
    std::vector<std::string>& names = joined_.joint_names;
    for (const JointPath& path : paths) {
      for (const std::string& name : path.joint_names) {
        if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
      }
    }
  }

  void add(JointPath path) {
    if (!isTimed(path)) giveTimes(path);
    const Point first = widened(path, path.points.front());
    // A log that is split into files keeps its clock.
    const bool continues = !joined_.points.empty() && first.time == last_time_ &&
                           first.positions == joined_.points.back().positions;
    origin_ = continues ? state_.time - first.time : state_.time;
    latest_ = continues ? first.time : 0;
    if (first.time > 0 && !continues) addWayTo(first);
    for (const Point& point : path.points) append(widened(path, point));

    const Point& last = joined_.points.back();
    state_ = {last.time, {}, {}};
    for (std::size_t j = 0; j < joined_.joint_names.size(); ++j) {
      state_.positions[joined_.joint_names[j]] = last.positions[j];
      if (!last.velocities.empty()) state_.velocities[joined_.joint_names[j]] = last.velocities[j];
    }
    last_time_ = path.points.back().time;
  }

  JointTrajectory result() && { return std::move(joined_); }

 private:
  void giveTimes(JointPath& path) {
    addOnce(notes_, "the points have no times, so t counts them, and straight lines join them");
    for (std::size_t i = 0; i < path.points.size(); ++i) {
      path.points[i] = {static_cast<double>(i), std::move(path.points[i].positions)};
    }
  }

  // A point of a path, with the joints that only other paths move.
  Point widened(const JointPath& path, const Point& point) const {
    if (path.joint_names == joined_.joint_names) return point;
    Point wide{point.time, {}};
    for (const std::string& name : joined_.joint_names) {
      const std::size_t j = std::find(path.joint_names.begin(), path.joint_names.end(), name) -
                            path.joint_names.begin();
      const bool named = j < path.joint_names.size();
      if (!named && state_.positions.count(name) == 0) {
        throw std::invalid_argument("nothing gives the joint " + quote(name) +
                                    " before a later trajectory moves it");
      }
      wide.positions.push_back(named ? point.positions[j] : state_.positions.at(name));
      if (!point.velocities.empty()) wide.velocities.push_back(named ? point.velocities[j] : 0);
      if (point.accelerations.empty()) continue;
      wide.accelerations.push_back(named ? point.accelerations[j] : 0);
    }
    return wide;
  }

  // The controller puts the present state before the first point, with as many derivatives.
  void addWayTo(const Point& first) {
    Point start{0, first.positions, first.velocities,
                std::vector<double>(first.accelerations.size(), 0)};
    std::vector<std::string> unknown;
    for (std::size_t j = 0; j < first.positions.size(); ++j) {
      const std::string& name = joined_.joint_names[j];
      if (state_.positions.count(name) > 0) {
        start.positions[j] = state_.positions.at(name);
      } else {
        unknown.push_back(name);
      }
      if (!first.velocities.empty()) start.velocities[j] = state_.velocities[name];
    }
    if (unknown.size() == first.positions.size()) {
      notes_.emplace_back(
          "the first point is not at t = 0 and no state says where the robot is before it, so the "
          "controller's way to it is not checked");
      return;
    }
    if (joined_.points.empty()) {
      notes_.push_back(
          "the controller's way from the state before to the first point is checked "
          "too; --from " +
          fcl_curves::detail::toText(origin_ + first.time) + " leaves it out");
    }
    if (!unknown.empty()) {
      notes_.push_back("the state before lacks " + quotedList(unknown) +
                       ", taken to be at the first point already");
    }
    append(std::move(start));
  }

  void append(Point point) {
    const double own_time = point.time;
    point.time += origin_;
    if (!joined_.points.empty() &&
        (point.time <= joined_.points.back().time || own_time == latest_)) {
      const Point& last = joined_.points.back();
      if (point.positions == last.positions && point.velocities == last.velocities &&
          point.accelerations == last.accelerations) {
        return;
      }
      if (differ(point.positions, last.positions)) {
        addOnce(notes_, "the joints jump between points of one time; the straight way is checked");
      }
      point.time = last.time + std::max(kJumpSeconds, 1e-14 * std::abs(last.time));
      origin_ = point.time - own_time;
    }
    latest_ = own_time;
    joined_.points.push_back(std::move(point));
  }

  static bool differ(const std::vector<double>& a, const std::vector<double>& b) {
    return !std::equal(a.begin(), a.end(), b.begin(),
                       [](double x, double y) { return std::abs(x - y) < 1e-6; });
  }

  JointTrajectory joined_;
  StateBefore state_;     // After the paths so far.
  double origin_ = 0;     // From the clock of the path at hand to that of the result.
  double last_time_ = 0;  // Of the path before, on its own clock.
  double latest_ = 0;     // Of the result's last point, on the clock of the path at hand.
  std::vector<std::string>& notes_;
};

JointTrajectory joinedForCaller(const std::vector<Plan>& plans, const std::string& file) {
  std::vector<JointPath> paths;
  for (const Plan& plan : plans) {
    if (!plan.bases.empty()) {
      throw ReadError(file, 0,
                      "a multi_dof trajectory moves the base, which a JointTrajectory cannot hold");
    }
    paths.insert(paths.end(), plan.paths.begin(), plan.paths.end());
  }
  // The start state serves only the joints that the first path leaves to later ones.
  StateBefore before;
  if (plans[0].start && (paths[0].points[0].time <= 0 || !isTimed(paths[0]))) {
    before.positions = plans[0].start->positions;
  }
  std::vector<std::string> notes;
  try {
    return joinPaths(paths, before, notes);
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());
  }
}

}  // namespace

void addPoint(JointPath& path, JointTrajectory::Point point, const Place& place) {
  const double time = point.time;
  const bool repeated = !path.points.empty() && path.points.back().time == time;
  if (repeated) path.points.back().time -= 1 + std::abs(time);  // For the check alone.
  path.points.push_back(std::move(point));
  try {
    fcl_curves::detail::checkPoint(path, path.points.size() - 1);
  } catch (const std::invalid_argument& error) {
    place.fail(error.what());
  }
  if (repeated) path.points[path.points.size() - 2].time = time;
}

bool isTimed(const JointPath& path) {
  return path.points.size() == 1 || path.points.front().time != path.points.back().time;
}

std::vector<Plan> readPlans(const std::string& file, const Robot& robot,
                            const TrajectoryOptions& options, const MessageContext& context) {
  const std::string text = readText(file);
  // A table's title may look like a key, so a message is known by its list of names.
  if (lowerCase(text).find("joint_names") == std::string::npos) {
    if (auto path = parseJointTable(text, file, robot, options, context.notes)) {
      return {{std::nullopt, {std::move(*path)}}};
    }
    if (!looksLikeYaml(text)) {
      throw ReadError(file, 0,
                      "expected a JointTrajectory, or a table whose header or --columns names "
                      "joints of the robot: " +
                          quotedList(robot.jointNames()));
    }
  }
  if (!options.columns.empty() || !options.select.empty()) {
    context.notes.emplace_back("it is no table, so --columns and --select do not apply");
  }
  return parsePlanMessages(text, file, context);
}

JointTrajectory joinPaths(const std::vector<JointPath>& paths, const StateBefore& before,
                          std::vector<std::string>& notes) {
  PathJoiner joiner(paths, before, notes);
  for (const JointPath& path : paths) joiner.add(path);
  return std::move(joiner).result();
}

}  // namespace detail

JointTrajectory readJointTrajectory(const std::string& file) {
  const detail::Packages packages;
  std::vector<std::string> notes;
  const std::string text = detail::readText(file, detail::kMaxYamlBytes);
  return detail::joinedForCaller(detail::parsePlanMessages(text, file, {&packages, notes}), file);
}

JointTrajectory readJointTrajectoryFor(const Robot& robot, const std::string& file) {
  const detail::Packages packages;
  std::vector<std::string> notes;
  return detail::joinedForCaller(detail::readPlans(file, robot, {}, {&packages, notes}), file);
}

}  // namespace fcl_curves::io
