#include "robot/sampled_robot.h"

#include <algorithm>
#include <deque>

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>

#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

double positionOf(const Robot& robot, const Joint& joint, const JointState& state) {
  if (joint.type == Joint::Type::kFixed) return 0;
  if (!joint.mimic) return state.at(joint.name);
  return joint.mimic->offset +
         joint.mimic->multiplier * positionOf(robot, robot.joint(joint.mimic->joint), state);
}

double plainDistance(const Object& a, const Object& b) {
  if (collides(a, b)) return 0;
  fcl::DistanceRequestd request;
  request.distance_tolerance = 1e-10;
  fcl::DistanceResultd result;
  return fclDistance(a, b, request, result);
}

}  // namespace

JointState interpolate(const JointTrajectory& trajectory, JointState state, double t) {
  const std::vector<JointTrajectory::Point>& points = trajectory.points;
  std::size_t i = 0;
  while (i + 2 < points.size() && points[i + 1].time <= t) ++i;
  const JointTrajectory::Point& a = points[i];
  const JointTrajectory::Point& b = points[std::min(i + 1, points.size() - 1)];
  const double h = b.time - a.time;
  const double s = h > 0 ? (t - a.time) / h : 0;
  for (std::size_t j = 0; j < trajectory.joint_names.size(); ++j) {
    // The share of one end, which is x away; the sign turns the clock round.
    const auto share = [&](const JointTrajectory::Point& end, double x, double sign) {
      const double y = 1 - x;
      const double q = end.positions[j];
      if (a.velocities.empty() || b.velocities.empty()) return y * q;
      const double v = sign * h * end.velocities[j];
      if (a.accelerations.empty() || b.accelerations.empty()) {
        return y * y * ((1 + 2 * x) * q + x * v);
      }
      return y * y * y *
             ((1 + 3 * x + 6 * x * x) * q + x * (1 + 3 * x) * v +
              x * x / 2 * h * h * end.accelerations[j]);
    };
    state[trajectory.joint_names[j]] = share(a, s, 1) + share(b, 1 - s, -1);
  }
  return state;
}

std::vector<JointState> sample(const JointTrajectory& trajectory, const JointState& state,
                               double step) {
  const auto at = [&](double t) { return interpolate(trajectory, state, t); };
  const double end = trajectory.points.back().time;
  double t = trajectory.points.front().time;
  const double tick = (end - t) / 4096;
  std::vector<JointState> states{at(t)};
  JointState previous = states.back();
  double since = 0;
  for (int i = 0; i < 4096; ++i, t += tick) {
    const JointState next = at(t + tick);
    double moved = 0;
    for (const auto& [name, position] : next) {
      moved = std::max(moved, std::abs(position - previous[name]));
    }
    for (since += moved; since >= step;) {
      since -= step;
      states.push_back(at(t + tick * (1 - since / moved)));
    }
    previous = next;
  }
  states.push_back(at(end));
  return states;
}

std::vector<double> positionsOf(const Robot& robot, const JointState& state) {
  std::vector<double> positions;
  for (const Link& link : robot.links()) positions.push_back(positionOf(robot, link.joint, state));
  return positions;
}

struct SampledRobot::Scene {
  /// What an object's user data points to.
  struct Item {
    Object object;
    std::size_t index;   ///< Of the link, or the number of links plus that of the obstacle.
    const Object* from;  ///< What it is a copy of.
  };

  Scene(const Robot& model, const Obstacles& obstacles, const RobotOptions& options)
      : robot(model), self_collision(options.self_collision), poses(model.links().size()) {
    const std::vector<Link>& links = robot.links();
    for (std::size_t i = 0; i < links.size(); ++i) {
      parents.push_back(i == 0 ? 0 : &robot.link(links[i].parent) - links.data());
      for (const Object& shape : links[i].shapes) add(shapes, robot_tree, {shape, i, &shape});
      std::vector<char>& row = allowed.emplace_back();
      for (const Link& other : links) {
        row.push_back(&other == &links[i] || options.allowed.allows(links[i].name, other.name));
      }
      for (const Object* object : obstacles.objects()) {
        row.push_back(options.allowed.allows(links[i].name, *object));
      }
    }
    for (const Object* object : obstacles.objects()) {
      add(world, world_tree, {*object, links.size() + world.size(), object});
    }
    robot_tree.setup();
    world_tree.setup();
  }

  static void add(std::deque<Item>& items, fcl::BroadPhaseCollisionManagerd& tree, Item item) {
    Item& kept = items.emplace_back(std::move(item));
    kept.object.setUserData(&kept);
    kept.object.computeAABB();
    tree.registerObject(&kept.object);
  }

  void place(const std::vector<double>& positions) {
    poses[0].setIdentity();
    for (std::size_t i = 1; i < poses.size(); ++i) {
      const Joint& joint = robot.links()[i].joint;
      poses[i] = poses[parents[i]] * joint.origin;
      if (joint.type == Joint::Type::kPrismatic) {
        poses[i].translate(positions[i] * joint.axis.normalized());
      } else if (joint.type != Joint::Type::kFixed) {
        poses[i].rotate(Eigen::AngleAxisd(positions[i], joint.axis.normalized()));
      }
    }
    for (Item& shape : shapes) {
      shape.object.setTransform(poses[shape.index] * shape.from->getTransform());
      shape.object.computeAABB();
    }
  }

  bool allows(const Item& a, const Item& b) const {
    return allowed[std::min(a.index, b.index)][std::max(a.index, b.index)] != 0;
  }

  static bool onPair(Object* a, Object* b, void* data) {
    auto& scene = *static_cast<Scene*>(data);
    // A manager hands over an octree's cells as boxes of its own making.
    const auto* first = static_cast<const Item*>(a->getUserData());
    const auto* second = static_cast<const Item*>(b->getUserData());
    if (first != nullptr && second != nullptr && scene.allows(*first, *second)) return false;
    fcl::CollisionResultd result;
    scene.contact = scene.contact || fclCollide(*a, *b, scene.request, result) > 0;
    return scene.contact;
  }

  Robot robot;
  bool self_collision;
  std::vector<Pose> poses;
  std::vector<std::size_t> parents;
  std::vector<std::vector<char>> allowed;
  std::deque<Item> shapes;
  std::deque<Item> world;
  fcl::DynamicAABBTreeCollisionManagerd robot_tree;
  fcl::DynamicAABBTreeCollisionManagerd world_tree;
  fcl::CollisionRequestd request;
  bool contact = false;
};

SampledRobot::SampledRobot(const Robot& robot, const Obstacles& obstacles,
                           const RobotOptions& options)
    : scene_(std::make_unique<Scene>(robot, obstacles, options)) {}

SampledRobot::~SampledRobot() = default;

bool SampledRobot::collides(const std::vector<double>& positions) {
  Scene& scene = *scene_;
  scene.place(positions);
  scene.robot_tree.update();
  scene.contact = false;
  scene.robot_tree.collide(&scene.world_tree, &scene, Scene::onPair);
  if (scene.self_collision && !scene.contact) scene.robot_tree.collide(&scene, Scene::onPair);
  return scene.contact;
}

double SampledRobot::distance(const std::vector<double>& positions) {
  Scene& scene = *scene_;
  scene.place(positions);
  double least = std::numeric_limits<double>::infinity();
  const auto measure = [&](const Scene::Item& a, const Scene::Item& b) {
    if (scene.allows(a, b) || a.object.getAABB().distance(b.object.getAABB()) >= least) return;
    least = std::min(least, plainDistance(a.object, b.object));
  };
  for (const Scene::Item& shape : scene.shapes) {
    for (const Scene::Item& obstacle : scene.world) measure(shape, obstacle);
    for (const Scene::Item& other : scene.shapes) {
      if (scene.self_collision && other.index < shape.index) measure(shape, other);
    }
  }
  return least;
}

double SampledRobot::distanceTo(const std::string& link, const Eigen::Vector3d& point) const {
  double least = std::numeric_limits<double>::infinity();
  for (const Scene::Item& shape : scene_->shapes) {
    if (scene_->robot.links()[shape.index].name != link) continue;
    least = std::min(least, test::distanceTo(shape.object, point));
  }
  return least;
}

double distanceTo(const fcl::CollisionObjectd& object, const Eigen::Vector3d& point) {
  return plainDistance(object, Object(sphere(1e-7), at(point)));
}

}  // namespace fcl_curves::test
