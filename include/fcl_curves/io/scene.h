#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

#include "fcl_curves/io/read_error.h"

namespace fcl_curves::io {

namespace detail {
struct SceneOrigin;
}  // namespace detail

/// A named obstacle.
struct SceneObject {
  std::string name;
  /// The frame of the shapes' poses; empty if the file names none. An object given in one of the
  /// scene's fixed frames has been moved into the frame that this one is fixed to.
  std::string frame;
  /// At least one box, sphere, cylinder, cone, plane or fcl::BVHModel<fcl::OBBRSSd>; or, in the
  /// object named "<octomap>", an fcl::OcTreed.
  std::vector<std::shared_ptr<fcl::CollisionObjectd>> shapes;
};

/// An object that moves with a link of the robot.
struct AttachedObject {
  std::string link;
  SceneObject object;
  std::vector<std::string> touch_links;  ///< The links that it may touch.
};

/// A MoveIt planning scene, as the messages of one file leave it. A .scene file fills `objects` and
/// `notes` only.
struct Scene {
  std::vector<SceneObject> objects;
  std::vector<AttachedObject> attached_objects;

  /// The allowed-collision matrix: pairs of links or objects that may touch, each pair once.
  std::vector<std::pair<std::string, std::string>> allowed_pairs;
  /// The matrix's pairs that may not touch. These take precedence over `allowed_by_default`.
  std::vector<std::pair<std::string, std::string>> forbidden_pairs;
  /// The matrix's default entries: whether a link or object may touch what it has no pair with.
  std::map<std::string, bool> allowed_by_default;

  /// The robot's state, by joint name.
  std::map<std::string, double> joint_values;
  /// The poses of its multi-DOF joints, such as the one that places the robot in the world.
  std::map<std::string, Eigen::Isometry3d> joint_poses;
  /// The links whose padding is not 0, and those whose scale is not 1.
  std::map<std::string, double> link_padding;
  std::map<std::string, double> link_scale;

  /// What a person should know about how the file was read.
  std::vector<std::string> notes;

  /// The file's messages, by which placeRobot() applies a difference to the scenes before it.
  std::shared_ptr<const detail::SceneOrigin> origin = nullptr;
};

/// Reads a MoveIt .scene file of either layout, or PlanningScene messages in YAML or JSON, which it
/// applies in order. Throws ReadError for a malformed file, and for anything that describes an
/// obstacle and is not supported. Keys that it does not know are named in Scene::notes.
Scene readScene(const std::string& file);

/// The same, with the folders of the packages that hold meshes given as a `resource`.
Scene readSceneWithPackages(const std::string& file,
                            const std::map<std::string, std::string>& packages);

}  // namespace fcl_curves::io
