#pragma once

// What MoveIt's messages ask of a scene, as plain values. PlanningScene applies them.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scene/collision_matrix.h"
#include "scene/padding.h"

namespace fcl_curves::scene {

using Poses = std::map<std::string, fcl::Transform3d>;

/// A named group of shapes with a frame O of its own, which is given in a frame F.
struct Object {
  std::string name;
  std::string frame = {};  ///< The name of F. Empty for the planning frame.
  fcl::Transform3d X_FO = fcl::Transform3d::Identity();
  Shapes shapes = {};    ///< Posed in O.
  Poses subframes = {};  ///< In O. Other objects may be given in "name/subframe".
};

/// An object on a link of the robot.
struct HeldObject {
  Object object;
  std::string link;
  std::vector<std::string> touch_links = {};
};

enum class Operation {
  kAdd,     ///< Replaces an object of that name.
  kRemove,  ///< Without a name, every object but the octomap. A held object is put down.
  kAppend,  ///< Adds shapes to an object, which keeps its pose.
  kMove,
  kImport,  ///< Adds an object beside any of the same name, as loading a .scene file does.
};

/// moveit_msgs/CollisionObject.
struct ObjectUpdate {
  Object object;
  Operation operation = Operation::kAdd;
  std::vector<fcl::Transform3d> shape_poses = {};  ///< For kMove: none, or one for each shape.
};

/// moveit_msgs/AttachedCollisionObject. kAdd without shapes takes the object from the world.
struct HeldObjectUpdate {
  HeldObject held;
  Operation operation = Operation::kAdd;
};

/// moveit_msgs/RobotState.
struct StateUpdate {
  JointState positions;
  JointState velocities;
  Poses joint_poses;  ///< Of floating and planar joints.
  std::string joint_poses_frame;
  std::vector<HeldObjectUpdate> held;
  bool lists_all_held = false;  ///< Whether the state says that the robot holds nothing else.
};

/// A frame that stands still in another.
struct FixedFrame {
  std::string parent;
  fcl::Transform3d pose = fcl::Transform3d::Identity();
};

/// moveit_msgs/PlanningScene.
struct SceneUpdate {
  bool is_diff = false;
  std::map<std::string, FixedFrame> fixed_frames;
  StateUpdate state;
  std::optional<CollisionMatrix> matrix;
  Padding padding;
  std::vector<ObjectUpdate> objects;  ///< The octomap is one of them, named kOctomap.
};

/// The SRDF's joint between the planning frame and the root link.
struct VirtualJoint {
  enum class Type { kFixed, kPlanar, kFloating };

  std::string name;  ///< Empty if it is not known.
  Type type = Type::kFixed;
  std::string parent_frame;
};

}  // namespace fcl_curves::scene
