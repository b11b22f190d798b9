#include "io/message/ros.h"

namespace fcl_curves::io::detail {

Eigen::Isometry3d makePose(const std::vector<double>& position,
                           const std::vector<double>& quaternion) {
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
  pose.translation() << position[0], position[1], position[2];
  Eigen::Quaterniond rotation(quaternion[3], quaternion[0], quaternion[1], quaternion[2]);
  if (const double largest = rotation.coeffs().cwiseAbs().maxCoeff(); largest > 0) {
    rotation.coeffs() /= largest;
    pose.linear() = rotation.normalized().toRotationMatrix();
  }
  return pose;
}

std::vector<double> components(const Yaml& node, std::string_view axes) {
  if (!node.isMap()) return node.numbers(axes.size());
  std::vector<double> values(axes.size(), 0);
  for (const std::string& key : node.keys()) {
    const std::size_t axis = key.size() == 1 ? axes.find(key) : std::string_view::npos;
    if (axis == std::string_view::npos) node.at(key).fail(quote(key) + " is not a coordinate");
    values[axis] = node.at(key).number();
  }
  return values;
}

Eigen::Isometry3d poseOf(const Yaml& node) {
  node.refuseOtherCollections({"position", "orientation", "translation", "rotation"});
  std::vector<double> position(3, 0);
  std::vector<double> quaternion(4, 0);
  for (const std::string& key : node.keys()) {
    if (isOneOf(key, {"position", "translation"})) {
      position = components(node.at(key), "xyz");
    } else if (isOneOf(key, {"orientation", "rotation"})) {
      quaternion = components(node.at(key), "xyzw");
    } else {
      node.at(key).fail("a pose has a position and an orientation, and no " + quote(key));
    }
  }
  return makePose(position, quaternion);
}

std::string frameName(const Yaml& node) {
  const std::string& name = node.text();
  return name.substr(startsWith(name, "/") ? 1 : 0);
}

const std::vector<Yaml>& matching(const Yaml& values, std::size_t count, const std::string& what) {
  if (values.items().size() != count) {
    values.fail("expected " + std::to_string(count) + " " + what + ", but found " +
                std::to_string(values.items().size()));
  }
  return values.items();
}

double durationOf(const Yaml& node) {
  if (!node.isMap() && !node.isList()) return node.number();
  std::vector<double> parts{0, 0};
  if (node.isList()) {
    parts = node.numbers(2);
  } else {
    for (const std::string& key : node.keys()) {
      const bool whole = isOneOf(key, {"sec", "secs"});
      if (!whole && !isOneOf(key, {"nanosec", "nsecs", "nsec"})) {
        node.fail("a time has the key " + quote(key) +
                  "; expected sec and nanosec, or secs and nsecs");
      }
      parts[whole ? 0 : 1] += node.at(key).number();
    }
  }
  return (parts[0] * 1e9 + parts[1]) / 1e9;
}

std::string frameOf(const Yaml& message) {
  const Yaml header = message["header"];
  header.ignore({"seq", "stamp"});
  return frameName(header["frame_id"]);
}

}  // namespace fcl_curves::io::detail
