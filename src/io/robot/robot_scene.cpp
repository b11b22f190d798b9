// A planning scene as the queries take it: the padded robot with its attached objects, the world in
// the frame of its root link, and the pairs that may touch. The rules are those of src/scene; this
// adds the SRDF's pairs, and notes on all that makes the check differ from the bare robot's.

#include <algorithm>

#include "io/message/scene_messages.h"
#include "io/robot/parsers.h"

namespace fcl_curves::io {
namespace detail {
namespace {

// The given pairs, less those that the matrix forbids. Pairs with obstacles cannot be listed, so
// they are lost with those, which only has more checked.
AllowedCollisions withoutForbidden(const AllowedCollisions& allowed,
                                   const scene::CollisionMatrix& matrix) {
  AllowedCollisions kept;
  for (const auto& [a, b] : allowed.linkPairs()) {
    if (matrix.entry(a, b).value_or(true)) kept.allow(a, b);
  }
  return kept.linkPairs().size() == allowed.linkPairs().size() ? allowed : kept;
}

void noteBodies(const scene::PlanningScene& scene, RobotScene& placed) {
  for (const scene::HeldObject& held : scene.held()) {
    const std::string& name = held.object.name;
    const bool listed = std::count(held.touch_links.begin(), held.touch_links.end(), held.link) > 0;
    const bool differs = !listed && !placed.robot.link(held.link).shapes.empty() &&
                         !scene.matrix().allows(name, held.link);
    placed.notes.push_back(quote(name) + " is attached to " + quote(held.link) +
                           (differs ? " and may touch it, as the message defines; MoveIt checks "
                                      "that pair, since touch_links lacks the link"
                                    : ""));
  }
}

void notePadding(const scene::PlanningScene& scene, RobotScene& placed) {
  std::vector<std::string> padded;
  bool two_meshes = false;
  for (const Link& link : placed.robot.links()) {
    if (!link.padded_shapes.empty()) padded.push_back(link.name);
    two_meshes = two_meshes || link.padded_shapes.size() > link.shapes.size();
  }
  if (!padded.empty()) {
    placed.notes.push_back("against the world, the scene's padding and scale apply to " +
                           quotedList(padded));
  }
  if (two_meshes) {
    placed.notes.emplace_back(
        "MoveIt pads a mesh away from its centre or, in newer versions, along its normals; both "
        "are checked");
  }
  std::vector<std::string> unknown;
  for (const auto* values : {&scene.padding().padding, &scene.padding().scale}) {
    for (const auto& entry : *values) {
      const std::string& link = entry.first;
      if (scene.padding().changes(link) && !scene.state()->hasLink(link)) unknown.push_back(link);
    }
  }
  if (!unknown.empty()) {
    placed.notes.push_back("the scene pads or scales " + quotedList(unknown) +
                           ", but the robot has no such link");
  }
}

void noteMatrix(const scene::CollisionMatrix& matrix, RobotScene& placed) {
  for (const SceneObject& object : placed.objects) {
    std::vector<std::string> links;
    for (const Link& link : placed.robot.links()) {
      if (!link.shapes.empty() && matrix.allows(link.name, object.name)) links.push_back(link.name);
    }
    if (links.empty()) continue;
    placed.notes.push_back("the scene lets " + quotedList(links) + " touch " + quote(object.name));
  }
}

RobotScene placeInScenes(const Robot& robot, const AllowedCollisions& allowed,
                         const std::vector<Scene>& scenes,
                         const std::optional<scene::VirtualJoint>& virtual_joint) {
  scene::PlanningScene applied(robot, virtual_joint);
  for (const Scene& one : scenes) applied.apply(updatesOf(one));
  return placeScene(applied, allowed);
}

}  // namespace

RobotScene placeScene(const scene::PlanningScene& scene, const AllowedCollisions& allowed) {
  const scene::RobotState& state = scene.state().value();
  const std::vector<scene::AttachedBody> bodies = scene.bodies();
  const Robot padded = scene::paddedRobot(state.robot(), scene.padding());
  RobotScene placed{
      scene::withBodies(padded, bodies, scene.padding()), state.joints(), {}, {}, scene.notes()};

  const fcl::Transform3d X_RP = state.rootPose().value_or(fcl::Transform3d::Identity()).inverse();
  std::vector<scene::NamedObstacle> obstacles;
  for (scene::Object object : scene.objects()) {
    object.frame = padded.links()[0].name;
    object.X_FO = X_RP * object.X_FO;
    for (const auto& shape : placed.objects.emplace_back(sceneObjectOf(object)).shapes) {
      obstacles.push_back({object.name, shape.get()});
    }
  }
  scene::Rules rules;
  rules.matrix = [&](const auto& a, const auto& b) { return scene.matrix().allows(a, b); };
  rules.own_link_may_touch = true;
  placed.allowed = scene::allowedCollisions(placed.robot, bodies, obstacles, rules,
                                            withoutForbidden(allowed, scene.matrix()));
  noteBodies(scene, placed);
  notePadding(scene, placed);
  noteMatrix(scene.matrix(), placed);
  return placed;
}

}  // namespace detail

Obstacles RobotScene::obstacles() const {
  std::vector<std::shared_ptr<fcl::CollisionObjectd>> all;
  for (const SceneObject& object : objects) {
    all.insert(all.end(), object.shapes.begin(), object.shapes.end());
  }
  return all;
}

std::string RobotScene::nameOf(const fcl::CollisionObjectd* shape) const {
  for (const SceneObject& object : objects) {
    for (const auto& own : object.shapes) {
      if (own.get() == shape) return object.name;
    }
  }
  return {};
}

RobotScene placeRobot(const Robot& robot, const AllowedCollisions& allowed,
                      const std::vector<Scene>& scenes) {
  return detail::placeInScenes(robot, allowed, scenes, std::nullopt);
}

RobotScene placeRobotInFrame(const Robot& robot, const AllowedCollisions& allowed,
                             const std::vector<Scene>& scenes, const std::string& planning_frame) {
  return detail::placeInScenes(
      robot, allowed, scenes,
      scene::VirtualJoint{"", scene::VirtualJoint::Type::kFloating, planning_frame});
}

}  // namespace fcl_curves::io
