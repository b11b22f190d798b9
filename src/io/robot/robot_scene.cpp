#include <algorithm>

#include "fcl_curves/robot/files.h"
#include "io/text.h"
#include "math/require.h"

namespace fcl_curves::io {
namespace {

using detail::quote;

[[noreturn]] void refuse(const std::string& cause) {
  fcl_curves::detail::refuse("the scene", cause);
}

// Relates the frames of one scene to the robot's root.
class Frames {
 public:
  Frames(const Robot& robot, const Scene& scene, std::vector<std::string>& notes)
      : robot_(robot), scene_(scene), notes_(notes) {
    for (const auto& [joint, pose] : scene.joint_poses) {
      if (pose.matrix() == Eigen::Matrix4d::Identity()) continue;
      if (scene.joint_poses.size() > 1) refuse("it has several floating or planar joints");
      X_RP_ = pose.inverse();
      notes.push_back("the scene's joint " + quote(joint) +
                      " places the robot, so its objects are moved into the root link's frame");
    }
  }

  // MoveIt places an object that is given in a link's frame by the scene's own state.
  fcl::Transform3d inRoot(const std::string& frame, const std::string& object) {
    const std::vector<Link>& links = robot_.links();
    if (std::none_of(links.begin(), links.end(),
                     [&](const Link& link) { return link.name == frame; })) {
      if (!frame.empty()) requirePlanningFrame(frame, object);
      return X_RP_;
    }
    JointState state = robot_.defaultState();
    for (auto& [name, position] : state) {
      const auto given = scene_.joint_values.find(name);
      if (given != scene_.joint_values.end()) position = given->second;
    }
    for (const Link* link = &robot_.link(frame); !link->parent.empty();
         link = &robot_.link(link->parent)) {
      const Joint* leader = &link->joint;
      while (leader->type != Joint::Type::kFixed && leader->mimic) {
        leader = &robot_.joint(leader->mimic->joint);
      }
      if (leader->type == Joint::Type::kFixed || scene_.joint_values.count(leader->name) > 0) {
        continue;
      }
      refuse("the object " + quote(object) + " depends on the frame " + quote(frame) +
             ", but its state lacks joint " + quote(leader->name));
    }
    return RobotMotion(robot_, state).linkPose(frame, 0);
  }

 private:
  void requirePlanningFrame(const std::string& frame, const std::string& object) {
    if (frame == planning_frame_) return;
    if (!planning_frame_.empty() ||
        !detail::isOneOf(frame, {"world", "map", "odom", "odom_combined"})) {
      refuse("the object " + quote(object) + " is in the frame " + quote(frame) +
             ", which nothing relates to the robot; give it in the frame of a link");
    }
    planning_frame_ = frame;
    if (X_RP_.matrix() != Eigen::Matrix4d::Identity()) return;
    notes_.push_back("the frame " + quote(frame) + " is taken to be that of the root link, " +
                     quote(robot_.links()[0].name));
  }

  const Robot& robot_;
  const Scene& scene_;
  std::vector<std::string>& notes_;
  fcl::Transform3d X_RP_ = fcl::Transform3d::Identity();  ///< P: the scene's planning frame.
  std::string planning_frame_;
};

// MoveIt's rule: an entry for the pair decides; without one, a default that forbids beats one that
// allows.
class Matrix {
 public:
  explicit Matrix(const Scene& scene) : defaults_(scene.allowed_by_default) {
    for (const auto& [a, b] : scene.allowed_pairs) allowed_.allow(a, b);
    for (const auto& [a, b] : scene.forbidden_pairs) forbidden_.allow(a, b);
  }

  bool allows(const std::string& a, const std::string& b) const {
    if (forbidden_.allows(a, b)) return false;
    if (allowed_.allows(a, b)) return true;
    bool allowed = false;
    for (const auto entry : {defaults_.find(a), defaults_.find(b)}) {
      if (entry == defaults_.end()) continue;
      if (!entry->second) return false;
      allowed = true;
    }
    return allowed;
  }

 private:
  const std::map<std::string, bool>& defaults_;
  AllowedCollisions allowed_;
  AllowedCollisions forbidden_;
};

void attach(const AttachedObject& attached, const Matrix& matrix, Frames& frames,
            RobotScene& placed) {
  const SceneObject& object = attached.object;
  fcl::Transform3d X_LF = fcl::Transform3d::Identity();
  placed.robot.link(attached.link);
  if (!object.frame.empty() && object.frame != attached.link) {
    X_LF = frames.inRoot(attached.link, object.name).inverse() *
           frames.inRoot(object.frame, object.name);
  }
  std::vector<fcl::CollisionObjectd> shapes;
  for (const auto& shape : object.shapes) {
    shapes.push_back(*shape);
    shapes.back().setTransform(X_LF * shape->getTransform());
  }
  placed.robot = placed.robot.withAttached(object.name, attached.link, std::move(shapes));
  placed.allowed.allow(object.name, attached.link);
  for (const std::string& link : attached.touch_links) placed.allowed.allow(object.name, link);
  for (const Link& link : placed.robot.links()) {
    if (matrix.allows(object.name, link.name)) placed.allowed.allow(object.name, link.name);
  }
  placed.notes.push_back(quote(object.name) + " is attached to " + quote(attached.link));
}

void addObject(const SceneObject& object, const Matrix& matrix, Frames& frames,
               RobotScene& placed) {
  const fcl::Transform3d X_RF = frames.inRoot(object.frame, object.name);
  SceneObject moved{object.name, placed.robot.links()[0].name, {}};
  for (const auto& shape : object.shapes) {
    const auto& copy = moved.shapes.emplace_back(std::make_shared<fcl::CollisionObjectd>(*shape));
    copy->setTransform(X_RF * shape->getTransform());
    copy->computeAABB();
  }
  std::string touching;
  for (const Link& link : placed.robot.links()) {
    if (link.shapes.empty() || !matrix.allows(link.name, object.name)) continue;
    for (const auto& shape : moved.shapes) placed.allowed.allow(link.name, *shape);
    touching += (touching.empty() ? "" : ", ") + quote(link.name);
  }
  if (!touching.empty()) {
    placed.notes.push_back("the scene lets " + touching + " touch " + quote(object.name));
  }
  placed.objects.push_back(std::move(moved));
}

}  // namespace

Obstacles RobotScene::obstacles() const {
  std::vector<const fcl::CollisionObjectd*> all;
  for (const SceneObject& object : objects) {
    for (const auto& shape : object.shapes) all.push_back(shape.get());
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
  RobotScene placed{robot, {}, allowed, {}, {}};
  for (const Scene& scene : scenes) {
    for (const std::string& name : robot.jointNames()) {
      const auto given = scene.joint_values.find(name);
      if (given != scene.joint_values.end()) placed.state[name] = given->second;
    }
    const Matrix matrix(scene);
    Frames frames(robot, scene, placed.notes);
    for (const AttachedObject& object : scene.attached_objects) {
      attach(object, matrix, frames, placed);
    }
    for (const SceneObject& object : scene.objects) addObject(object, matrix, frames, placed);
    if (!scene.link_padding.empty() || !scene.link_scale.empty()) {
      placed.notes.emplace_back(
          "the scene pads or scales links, but they are checked at their true size; ask for a "
          "margin instead");
    }
  }
  return placed;
}

}  // namespace fcl_curves::io
