#include "moveit/prepared_scene.h"

#include "math/require.h"
#include "moveit/prepared_robot.h"
#include "moveit/shapes.h"

namespace fcl_curves::detail {
namespace {

constexpr std::size_t kKeptWorlds = 4;

std::shared_ptr<const PreparedWorld> makeWorld(const collision_detection::World& source,
                                               const Eigen::Isometry3d& X_RP) {
  std::vector<fcl::CollisionObjectd> objects;
  std::vector<scene::NamedObstacle> names;
  for (const auto& [id, object] : source) {
    for (std::size_t i = 0; i < object->shapes_.size(); ++i) {
      appendShape(objects, *object->shapes_[i], X_RP * object->global_shape_poses_.at(i),
                  "object '" + id + "'");
    }
    names.resize(objects.size(), {id});
  }
  std::vector<const fcl::CollisionObjectd*> list(objects.size());
  for (std::size_t i = 0; i < objects.size(); ++i) names[i].shape = list[i] = &objects[i];
  World world(Obstacles(std::move(list)), World::Octrees::kLive);
  return std::make_shared<PreparedWorld>(
      PreparedWorld{std::move(objects), std::move(names), std::move(world)});
}

std::shared_ptr<const PreparedWorld> prepareWorld(const collision_detection::World& source,
                                                  const Eigen::Isometry3d& X_PR) {
  static Cache<PreparedWorld> worlds(kKeptWorlds);
  CacheKey key;
  key.add(X_PR);
  for (const auto& [id, object] : source) {
    key.add(id);
    key.add(object->shapes_.size());
    for (const shapes::ShapeConstPtr& shape : object->shapes_) addToKey(key, *shape);
    for (const Eigen::Isometry3d& pose : object->global_shape_poses_) key.add(pose);
  }
  return worlds.get(key, [&] { return makeWorld(source, X_PR.inverse()); });
}

}  // namespace

CheckedLinks linksOfGroup(const moveit::core::RobotModel& model, const std::string& group) {
  if (group.empty()) return std::nullopt;
  if (!model.hasJointModelGroup(group)) {
    refuse("fcl_curves", "the robot has no group '" + group + "'");
  }
  const std::vector<std::string>& names =
      model.getJointModelGroup(group)->getUpdatedLinkModelNames();
  return std::set<std::string>(names.begin(), names.end());
}

PreparedScene prepareScene(const planning_scene::PlanningScene& scene,
                           const moveit::core::RobotState& state, const CheckedLinks& links,
                           const MoveItOptions& options) {
  const std::shared_ptr<const PreparedRobot> robot = prepareRobot(*scene.getCollisionEnv(), state);
  const Eigen::Isometry3d X_PR = poseInParent(*state.getRobotModel()->getRootJoint(), state);
  if (!X_PR.matrix().allFinite()) refuse("fcl_curves", "the pose of the base is not finite");
  PreparedScene prepared{robot->robot, {}, prepareWorld(*scene.getWorld(), X_PR), X_PR, {}};
  for (const std::string& name : prepared.robot.jointNames()) {
    prepared.joints[name] = state.getVariablePosition(name);
  }

  scene::Rules rules;
  rules.matrix = [&](const std::string& a, const std::string& b) {
    return matrixEntry(scene, a, b) == collision_detection::AllowedCollision::ALWAYS;
  };
  rules.moved_links = links;
  prepared.options.allowed =
      scene::allowedCollisions(prepared.robot, robot->bodies, prepared.obstacles->names, rules);
  prepared.options.self_margin = options.self_margin;
  prepared.options.budget = options.budget;
  return prepared;
}

collision_detection::AllowedCollision::Type matrixEntry(const planning_scene::PlanningScene& scene,
                                                        const std::string& a,
                                                        const std::string& b) {
  auto type = collision_detection::AllowedCollision::NEVER;
  scene.getAllowedCollisionMatrix().getAllowedCollision(a, b, type);
  return type;
}

}  // namespace fcl_curves::detail
