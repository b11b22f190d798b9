#include <algorithm>
#include <ostream>

#include "io/message/ros.h"
#include "io/robot/parsers.h"
#include "math/require.h"
#include "motion/joint_spline.h"

namespace fcl_curves::io {
namespace detail {
namespace {

void readStart(const Yaml& state, TrajectoryMessage& result) {
  const std::vector<std::string> names = state["joint_state"]["name"].texts();
  const std::vector<double> positions = state["joint_state"]["position"].numbers(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) result.start[names[i]] = positions[i];
  const Yaml attached = state["attached_collision_objects"];
  for (const Yaml& item : attached.items()) {
    result.attached.push_back(item.at("object").at("id").text());
  }
}

// Unwraps the messages that hold a JointTrajectory, and keeps any start state on the way.
Yaml findMessage(const Yaml& node, TrajectoryMessage& result) {
  if (node.isList() && node.items().size() == 1) return findMessage(node.items()[0], result);
  if (node.isList()) {
    node.fail("expected one joint trajectory, but this is a list of " +
              std::to_string(node.items().size()));
  }
  if (node.isMap()) {
    if (!node["multi_dof_joint_trajectory"]["points"].empty()) {
      node.at("multi_dof_joint_trajectory")
          .fail(
              "a multi_dof_joint_trajectory moves floating or planar joints, which are not "
              "supported");
    }
    readStart(node["trajectory_start"], result);
    if (node.has("points") || node.has("joint_names")) return node;
    for (const char* key :
         {"joint_trajectory", "planned_trajectory", "trajectory", "goal", "result"}) {
      if (node.has(key)) return findMessage(node.at(key), result);
    }
  }
  node.fail("expected a JointTrajectory, with 'joint_names' and 'points'");
}

JointTrajectory::Point readPoint(const Yaml& node) {
  if (node.isScalar() && node.text() == "...") {
    node.fail("the list of points is cut short; use 'ros2 topic echo --full-length'");
  }
  // Velocities under another name would silently turn a spline into straight lines.
  node.refuseOtherCollections(
      {"positions", "velocities", "accelerations", "effort", "time_from_start"});
  return {durationOf(node.at("time_from_start")), node.at("positions").numbers(),
          node["velocities"].numbers(), node["accelerations"].numbers()};
}

// Python's YAML, which ROS uses, takes a number for a float only if it has a point.
std::string floatText(double value) {
  std::string text = fcl_curves::detail::toText(value);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

std::string quotedName(const std::string& name) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text = "\"";
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7f || c == '"' || c == '\\') {
      text += {'\\', 'x', kDigits[byte / 16], kDigits[byte % 16]};
    } else {
      text += c;
    }
  }
  return text + '"';
}

template <typename T, typename Format>
std::string listText(const std::vector<T>& values, const Format& format) {
  std::string text;
  for (const T& value : values) text += (text.empty() ? "" : ", ") + format(value);
  return "[" + text + "]\n";
}

}  // namespace

TrajectoryMessage parseTrajectoryMessage(const std::string& text, const std::string& file) {
  TrajectoryMessage result;
  const Yaml message = findMessage(Yaml::parse(text, file), result);
  JointTrajectory& trajectory = result.trajectory;
  trajectory.joint_names = message.at("joint_names").texts();
  if (trajectory.joint_names.empty()) message.fail("the trajectory names no joints");
  const Yaml points = message.at("points");
  for (const Yaml& point : points.items()) {
    trajectory.points.push_back(readPoint(point));
    try {
      fcl_curves::detail::checkPoint(trajectory, trajectory.points.size() - 1);
    } catch (const std::invalid_argument& error) {
      point.fail(error.what());
    }
  }
  if (trajectory.points.empty()) message.fail("the trajectory has no points");
  return result;
}

TrajectoryMessage readTrajectoryMessage(const std::string& file) {
  return parseTrajectoryMessage(readText(file, kMaxYamlBytes), file);
}

}  // namespace detail

JointTrajectory readJointTrajectory(const std::string& file) {
  return detail::readTrajectoryMessage(file).trajectory;
}

void writeJointTrajectory(std::ostream& out, const JointTrajectory& trajectory) {
  using detail::floatText;
  using detail::listText;
  constexpr const char* kWho = "writeJointTrajectory";
  constexpr long long kSecond = 1'000'000'000;
  if (trajectory.points.empty()) fcl_curves::detail::refuse(kWho, "there are no points");

  std::string text = "joint_names: " + listText(trajectory.joint_names, detail::quotedName);
  text += "points:\n";
  long long previous = -1;
  for (std::size_t i = 0; i < trajectory.points.size(); ++i) {
    fcl_curves::detail::checkPoint(trajectory, i);
    const JointTrajectory::Point& point = trajectory.points[i];
    const long long time = std::abs(point.time) < 0x7fffffff ? std::llround(point.time * 1e9) : -1;
    if (time <= previous) {
      fcl_curves::detail::refuseValue(
          kWho, "the time of point " + std::to_string(i), point.time,
          "from 0 to 2^31 seconds, and at least a nanosecond after the one before");
    }
    previous = time;
    text += "  - positions: " + listText(point.positions, floatText);
    text += "    velocities: " + listText(point.velocities, floatText);
    text += "    accelerations: " + listText(point.accelerations, floatText);
    text += "    time_from_start: {sec: " + std::to_string(time / kSecond) +
            ", nanosec: " + std::to_string(time % kSecond) + "}\n";
  }
  out << text;
}

}  // namespace fcl_curves::io
