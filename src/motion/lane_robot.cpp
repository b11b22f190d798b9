#include "motion/lane_robot.h"

#include <algorithm>

namespace fcl_curves::detail {
namespace {

// Within these lengths no product in the pass overflows or underflows.
constexpr double kLeastReach = 1e-3;
constexpr double kMostReach = 1e3;

float roundedUp(double length) { return static_cast<float>(length * (1 + 2 * kFloatUnit)); }

// Only a box with a pad and a cylinder are known to hold a sphere about their centre.
LaneRobot::Sphere sphereOf(const SphereNode& node) {
  const ConvexSet& set = node.set;
  const bool has_inner = node.fit == Fit::kExact && (set.isBox() || set.is_cylinder);
  return {node.center.cast<float>(), roundedUp(node.radius),
          static_cast<float>(has_inner ? set.half.minCoeff() + set.pad : -kInfinity)};
}

// Groups are opened first, and then the largest nodes, for as long as there is room.
std::vector<LaneRobot::Sphere> coveringSpheres(const SphereNode* top) {
  const auto urgency = [](const SphereNode* node) {
    return node->children[0] == nullptr ? -1 : node->owner < 0 ? kHuge : node->radius;
  };
  const auto is_less_urgent = [&](const SphereNode* a, const SphereNode* b) {
    return urgency(a) < urgency(b);
  };
  std::vector<const SphereNode*> nodes{top};
  while (nodes.size() < LaneRobot::kMaxSpheres && urgency(nodes.front()) >= 0) {
    std::pop_heap(nodes.begin(), nodes.end(), is_less_urgent);
    const SphereNode* const opened = nodes.back();
    nodes.pop_back();
    for (const SphereNode* child : opened->children) {
      nodes.push_back(child);
      std::push_heap(nodes.begin(), nodes.end(), is_less_urgent);
    }
  }
  std::vector<LaneRobot::Sphere> spheres;
  spheres.reserve(nodes.size());
  for (const SphereNode* node : nodes) spheres.push_back(sphereOf(*node));
  return spheres;
}

void takePolytope(const Polytope& polytope, LaneRobot::Cover& cover) {
  cover.polytope = &polytope;
  cover.inner_balls = polytope.inner_balls;
  for (const LaneRobot::Sphere& sphere : cover.spheres) {
    if (sphere.inner > 0) cover.inner_balls.push_back({sphere.center, sphere.inner});
  }
}

std::vector<LaneRobot::Cover> coversOf(const RobotData& robot, const RobotData::Tops& tops,
                                       bool RobotData::LinkShape::*is_member) {
  std::vector<LaneRobot::Cover> covers;
  covers.reserve(tops.links.size());
  for (const RobotData::LinkShape& shape : robot.shapes) {
    if (!(shape.*is_member)) continue;
    const auto link = static_cast<int>(shape.link);
    if (covers.empty() || covers.back().link != link) {
      const SphereNode* const top = tops.links[link];
      covers.push_back({link, robot.bodyOf(link), sphereOf(*top), 0, coveringSpheres(top), {}, {}});
      float lever = covers.back().ball.center.norm();
      for (const auto& sphere : covers.back().spheres)
        lever = std::max(lever, sphere.center.norm());
      if (shape.model->top == top && shape.model->polytope) {
        takePolytope(*shape.model->polytope, covers.back());
        lever = std::max(lever, covers.back().ball.center.norm() + covers.back().ball.outer);
      }
      covers.back().lever = roundedUp(lever * (1 + 4 * kFloatUnit));
    }
    if (shape.model->interior) {
      covers.back().interior.extend(shape.model->top->set.bounds().cast<float>());
    }
    for (const Eigen::Vector3d& sample : shape.model->samples) {
      covers.back().samples.emplace_back(sample.cast<float>());
    }
  }
  // The links at the tip hit things most often.
  std::reverse(covers.begin(), covers.end());
  return covers;
}

}  // namespace

const LaneRobot& LaneRobot::of(const RobotData& robot) {
  robot.lanes_made.run([&] { robot.lanes = std::make_shared<LaneRobot>(robot); });
  return *robot.lanes;
}

LaneRobot::LaneRobot(const RobotData& robot) {
  const Skeleton& skeleton = robot.skeleton;
  if (skeleton.bodies.size() > kMaxBodies || robot.links.size() > 64) return;
  // A slide gets the range of its limits and a little more, since states often exceed them. Without
  // limits it gets the robot's own length.
  std::vector<double> limits(skeleton.bodies.size(), kMaxLaneAngle);
  const double length = skeleton.length + robot.reach;
  reach = length;
  for (std::size_t link = 1; link < robot.links.size(); ++link) {
    const fcl_curves::Joint& joint = robot.links[link].joint;
    if (joint.type != fcl_curves::Joint::Type::kPrismatic) continue;
    const double range = std::max(std::abs(joint.limits.lower), std::abs(joint.limits.upper));
    limits[robot.bodyOf(link)] = range < kMostReach ? range + 0.05 * length : length;
    reach += limits[robot.bodyOf(link)];
  }
  if (!(reach >= kLeastReach && reach <= kMostReach)) return;

  std::vector<int> depths(skeleton.bodies.size());
  for (std::size_t i = 0; i < skeleton.bodies.size(); ++i) {
    const auto& body = skeleton.bodies[i];
    joints.push_back({body.parent, body.origin.rotation.cast<float>(),
                      body.origin.translation.cast<float>(), body.slides,
                      static_cast<float>(limits[i] * (1 - 2 * kFloatUnit)),
                      roundedUp(body.origin.translation.norm() + (body.slides ? limits[i] : 0))});
    if (i > 0) depth = std::max(depth, depths[i] = depths[body.parent] + 1);
  }
  against_world = coversOf(robot, robot.against_world, &RobotData::LinkShape::meets_world);
  against_links = coversOf(robot, robot.against_links, &RobotData::LinkShape::meets_links);

  for (int a = 0; a < static_cast<int>(against_links.size()); ++a) {
    for (int b = a + 1; b < static_cast<int>(against_links.size()); ++b) {
      const Cover& first = against_links[a];
      const Cover& second = against_links[b];
      // A parent's index is below its child's. A body's length counts once a joint above it does.
      std::array<int, 2> bodies{first.body, second.body};
      std::array<double, 2> levers{first.lever, second.lever};
      std::array<double, 2> pending{0, 0};
      while (bodies[0] != bodies[1]) {
        const int side = bodies[0] > bodies[1] ? 0 : 1;
        levers[side] += std::exchange(pending[side], joints[bodies[side]].length);
        bodies[side] = joints[bodies[side]].parent;
      }
      pairs.push_back({{a, b},
                       bodies[0],
                       {roundedUp(levers[0]), roundedUp(levers[1])},
                       LinkSet{1} << first.link | LinkSet{1} << second.link});
    }
  }
}

}  // namespace fcl_curves::detail
