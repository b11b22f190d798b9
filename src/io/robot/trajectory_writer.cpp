// A JointTrajectory as YAML that ROS 2 reads.

#include <algorithm>
#include <ostream>

#include "fcl_curves/robot/files.h"
#include "math/require.h"
#include "motion/joint_spline.h"

namespace fcl_curves::io {
namespace {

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

void writeJointTrajectory(std::ostream& out, const JointTrajectory& trajectory) {
  constexpr const char* kWho = "writeJointTrajectory";
  constexpr long long kSecond = 1'000'000'000;
  if (trajectory.points.empty()) fcl_curves::detail::refuse(kWho, "there are no points");

  std::string text = "joint_names: " + listText(trajectory.joint_names, quotedName);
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
