// trajectory_msgs/JointTrajectory, and the messages, goals and replies of MoveIt and ros2_control
// that hold one or several, often with a start state.

#include <algorithm>
#include <set>

#include "io/message/notes.h"
#include "io/message/ros.h"
#include "io/robot/plans.h"

namespace fcl_curves::io::detail {
namespace {

constexpr const char* kExpected = "expected a JointTrajectory, with 'joint_names' and 'points'";

JointTrajectory::Point readPoint(const Yaml& node, bool timed) {
  if (node.isList() && !timed) return {0, node.numbers()};
  // Velocities under another name would silently turn a spline into straight lines.
  node.refuseOtherCollections(
      {"positions", "velocities", "accelerations", "effort", "time_from_start"});
  node.ignore({"effort"});
  return {timed ? durationOf(node.at("time_from_start")) : 0, node.at("positions").numbers(),
          node["velocities"].numbers(), node["accelerations"].numbers()};
}

// A trajectory_msgs/MultiDOFJointTrajectory with points, beside the path of the other joints.
BasePath readBasePath(const Yaml& node, const JointPath& joints, std::vector<std::string>& notes) {
  const std::vector<std::string> names = node.at("joint_names").texts();
  if (names.empty()) node.fail("the multi_dof trajectory names no joints");
  const std::vector<Yaml>& points = node.at("points").items();
  const auto time_of = [](const Yaml& point) {
    return point["time_from_start"].empty() ? 0 : durationOf(point.at("time_from_start"));
  };
  const bool timed = points.size() == 1 || time_of(points.front()) != time_of(points.back());
  if (points.size() > 1 && joints.points.size() > 1 &&
      (timed != isTimed(joints) || (!timed && points.size() != joints.points.size()))) {
    node.fail("the base and the joints must both have times, or else the same number of points");
  }
  BasePath base{frameOf(node), {}, {}};
  for (const Yaml& point : points) {
    point.refuseOtherCollections({"transforms", "velocities", "accelerations", "time_from_start"});
    if (!point["velocities"].empty() || !point["accelerations"].empty()) {
      addOnce(notes,
              "the base's 'velocities' and 'accelerations' are not read; it moves and turns evenly "
              "between its points");
    }
    point.ignore({"velocities", "accelerations"});
    const std::vector<Yaml>& transforms =
        matching(point.at("transforms"), names.size(), "transforms, one for each joint");
    scene::Poses poses;
    for (std::size_t j = 0; j < names.size(); ++j) poses[names[j]] = poseOf(transforms[j]);
    const double stated = time_of(point);
    const double time = timed ? stated : static_cast<double>(base.times.size());
    if (time < 0) point.fail("time_from_start is negative");
    if (!base.times.empty() && time <= base.times.back()) {
      const auto same = [](const auto& a, const auto& b) {
        return a.second.matrix() == b.second.matrix();
      };
      if (time < base.times.back()) point.fail("time_from_start runs backwards");
      if (std::equal(poses.begin(), poses.end(), base.poses.back().begin(), same)) continue;
      point.fail("the base jumps between two points of one time");
    }
    base.times.push_back(time);
    base.poses.push_back(std::move(poses));
  }
  return base;
}

// Reads one document.
class PlanReader {
 public:
  explicit PlanReader(const MessageContext& context) : context_(context) {}

  /// Whether the node holds a JointTrajectory, be it an empty one.
  bool read(const Yaml& node) {
    bool found = false;
    if (node.isList()) {
      for (const Yaml& item : node.items()) {
        if (!read(item)) item.fail(kExpected);
        found = true;
      }
    }
    if (!node.isMap()) return found;
    const std::size_t before = plan.paths.size();
    if (!node["points"].empty() && node.at("points").items().front().has("transforms")) {
      readBase(node, before);
      return true;
    }
    found = readMap(node);
    for (const char* key : {"multi_dof_joint_trajectory", "multi_dof_trajectory"}) {
      if (node[key]["points"].empty()) {
        node.ignore({key});
      } else {
        readBase(node.at(key), before);
        found = true;
      }
    }
    return found;
  }

  Plan plan;
  std::optional<Yaml> empty;  ///< A trajectory without points.
  std::string failure;        ///< What an error code says.

 private:
  bool readMap(const Yaml& node) {
    bool found = false;
    refuseGeometry(node);
    readStart(node);
    readOutcome(node);
    node.ignore({"header", "model_id", "group_name", "planning_time", "processing_time",
                 "description", "goal_id", "status", "path_tolerance", "goal_tolerance",
                 "component_path_tolerance", "component_goal_tolerance", "goal_time_tolerance",
                 "controller_names"});
    if (node.has("points") || node.has("joint_names")) {
      readPath(node);
      return true;
    }
    for (const char* key :
         {"joint_trajectory", "planned_trajectory", "planned_trajectories", "trajectory",
          "trajectories", "solution", "motion_plan_response", "response", "goal", "result"}) {
      if (!node.has(key)) continue;
      const bool second = found;
      const std::size_t before = plan.paths.size();
      found = read(node.at(key)) || found;
      if (second && plan.paths.size() > before) {
        node.at(key).fail(quote(key) + " holds a second trajectory, in no order with the first");
      }
    }
    return found;
  }

  // It goes with the path of that index. If there is none, the joints stand still.
  void readBase(const Yaml& node, std::size_t index) {
    if (plan.paths.size() == index) {
      plan.paths.push_back({{}, {{0, {}}}});
      empty.reset();
    }
    if (plan.paths.size() > index + 1 || plan.bases.count(index) > 0) {
      node.fail("a multi_dof trajectory must stand beside one joint trajectory");
    }
    plan.bases[index] = readBasePath(node, plan.paths[index], context_.notes);
  }

  static void refuseGeometry(const Yaml& node) {
    for (const char* key : {"world", "scene", "planning_scene", "planning_scene_diff",
                            "planning_options", "collision_objects", "attached_collision_objects",
                            "joint_state", "multi_dof_joint_state", "link_padding", "link_scale"}) {
      if (!node.has(key) || node[key].empty() || node[key].isScalar()) continue;
      node.at(key).fail(quote(key) + " is not read from a trajectory's file; give it with --scene");
    }
  }

  void readStart(const Yaml& node) {
    for (const char* key : {"trajectory_start", "start_state", "sequence_start", "robot_state"}) {
      if (node[key].empty()) continue;
      if (plan.start || !plan.paths.empty()) {
        node.at(key).fail("a second start state; put each plan in a document of its own");
      }
      plan.start = readRobotState(node.at(key), context_);
    }
  }

  void readOutcome(const Yaml& node) {
    if (const Yaml error = node["error_code"]; error.isMap()) {
      error.ignore({"message", "source"});
      if (const std::string& code = error["val"].text(); !isOneOf(code, {"", "0", "1"})) {
        failure = "the planner reports the error code " + code;
        addOnce(context_.notes, failure);
      }
    }
    if (node.has("fraction") && node.at("fraction").number() < 1) {
      addOnce(context_.notes, "the Cartesian path covers only a fraction, " +
                                  node.at("fraction").text() + ", of the way that was asked for");
    }
  }

  void readPath(const Yaml& node) {
    JointPath path{node.at("joint_names").texts(), {}};
    const std::set<std::string> names(path.joint_names.begin(), path.joint_names.end());
    if (names.size() < path.joint_names.size()) node.fail("a joint is named twice");
    const Yaml points = node.at("points");
    if (points.items().empty()) {
      empty = node;
      return;
    }
    if (names.empty()) node.fail("the trajectory names no joints");
    const bool timed = std::any_of(points.items().begin(), points.items().end(),
                                   [](const Yaml& point) { return point.has("time_from_start"); });
    for (const Yaml& point : points.items()) addPoint(path, readPoint(point, timed), point.place());
    plan.paths.push_back(std::move(path));
  }

  const MessageContext& context_;
};

}  // namespace

std::vector<Plan> parsePlanMessages(const std::string& text, const std::string& file,
                                    const MessageContext& context) {
  const std::vector<Yaml> documents = Yaml::parseAll(text, file);
  std::vector<Plan> plans;
  for (const Yaml& document : documents) {
    PlanReader reader(context);
    if (!reader.read(document)) document.fail(kExpected);
    if (plans.empty() && reader.plan.paths.empty() && &document == &documents.back()) {
      const Yaml& empty = reader.empty.value();
      empty.fail((empty["joint_names"].empty() ? "the trajectory names no joints and has no points"
                                               : "the trajectory has no points") +
                 (reader.failure.empty() ? "" : "; " + reader.failure));
    }
    if (reader.empty) addOnce(context.notes, "a trajectory without points is left out");
    if (!reader.plan.paths.empty()) plans.push_back(std::move(reader.plan));
  }
  Yaml::noteUnread(documents, context.notes);
  return plans;
}

}  // namespace fcl_curves::io::detail
