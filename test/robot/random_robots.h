#pragma once

#include <random>
#include <string>
#include <vector>

#include "fcl_curves/robot/motion.h"
#include "support/scenes.h"

// Seeded robots and trajectories, and small ones with known answers.

namespace fcl_curves::test {

inline Link makeLink(const std::string& name, const std::string& parent, Joint::Type type,
                     const Pose& origin, std::vector<Object> shapes = {}) {
  Link link{name, parent, {}, std::move(shapes)};
  link.joint.name = name + "_joint";
  link.joint.type = type;
  link.joint.origin = origin;
  return link;
}

/// A link "arm" that "arm_joint" turns about the world's z axis.
inline Robot turntable(std::vector<Object> shapes) {
  return Robot({Link{"base", "", {}, {}}, makeLink("arm", "base", Joint::Type::kContinuous,
                                                   Pose::Identity(), std::move(shapes))});
}

/// Turns it at constant speed during the times 0 to 1.
inline RobotMotion turn(const Robot& robot, double from, double to) {
  return {robot, {{"arm_joint"}, {{0, {from}}, {1, {to}}}}};
}

class RandomRobots {
 public:
  explicit RandomRobots(unsigned seed) : engine_(seed) {}

  double number(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(engine_);
  }
  int below(int count) { return static_cast<int>(engine_() % count); }
  Point point(double size) {
    return {number(-size, size), number(-size, size), number(-size, size)};
  }
  Pose pose(double size) {
    const double angle = number(-3, 3);
    const Point axis = point(1);
    return turned(angle, axis, point(size));
  }

  /// One of the shapes that a link may have, the mesh being a crumpled sheet.
  Geometry shape(double size) {
    const Point s = (point(0.45).array() + 0.55) * size;
    switch (below(8)) {
      case 0:
        return sphere(s.x() / 2);
      case 1:
        return box(s);
      case 2:
        return cylinder(s.x() / 2, s.y());
      case 3:
        return capsule(s.x() / 3, s.y());
      case 4:
        return cone(s.x() / 2, s.y());
      case 5:
        return ellipsoid(s / 2);
      case 6:
        return convex(boxSurface(s));
      default:
        Surface sheet = gridSurface(3);
        for (Point& vertex : sheet.vertices) vertex = (vertex + point(0.5)) * size / 2;
        return mesh(sheet);
    }
  }

  /// A branching tree with joints of every type, and up to two shapes of `size` on each link.
  Robot robot(int links, double size) {
    std::vector<Link> all{Link{"link0", "", {}, {}}};
    std::string leader;
    for (int i = 1; i < links; ++i) {
      const int parent = below(4) == 0 ? below(i) : i - 1;
      const auto type = i == 1 ? Joint::Type::kRevolute : static_cast<Joint::Type>(below(4));
      Link link = makeLink("link" + std::to_string(i), all[parent].name, type, pose(0.4));
      link.joint.axis = point(2);
      if (i > 1 && below(5) == 0) link.joint.mimic = {leader, number(-1.5, 1.5), number(-1, 1)};
      if (type != Joint::Type::kFixed) leader = link.joint.name;
      for (int k = size > 0 ? 1 + below(2) : 0; k > 0; --k) {
        const Geometry geometry = shape(size);
        link.shapes.emplace_back(geometry, pose(0.1));
      }
      all.push_back(std::move(link));
    }
    return Robot(std::move(all));
  }

  /// With linear, cubic and quintic pieces of uneven length, and the joints in reverse order.
  JointTrajectory trajectory(const Robot& robot, int points, double swing) {
    JointTrajectory result{{robot.jointNames().rbegin(), robot.jointNames().rend()}, {}};
    const auto list = [&](double size) {
      std::vector<double> values(result.joint_names.size());
      for (double& value : values) value = number(-size, size);
      return values;
    };
    const int usual = below(3);
    double time = number(0, 5);
    for (int i = 0; i < points; ++i, time += number(0.05, 1)) {
      const int derivatives = below(5) == 0 ? below(3) : usual;
      result.points.push_back({time, list(swing)});
      if (derivatives > 0) result.points.back().velocities = list(2 * swing);
      if (derivatives > 1) result.points.back().accelerations = list(8 * swing);
    }
    return result;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace fcl_curves::test

/// Expects an exception of that type, with `text` in its message.
#define EXPECT_REFUSED(statement, type, text) \
  EXPECT_THAT([&] { statement; }, testing::ThrowsMessage<type>(testing::HasSubstr(text)))
