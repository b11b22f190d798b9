#pragma once

// Scene files as the updates that scene::PlanningScene applies. Errors are ReadErrors.

#include <string>
#include <string_view>
#include <vector>

#include "fcl_curves/io/scene.h"
#include "io/message/resource.h"
#include "io/message/yaml.h"
#include "scene/update.h"

namespace fcl_curves::io::detail {

/// What the readers of MoveIt's messages share.
struct MessageContext {
  const Packages* packages;  ///< Null forbids opening the files that a message names.
  std::vector<std::string>& notes;
};

struct SceneMessages {
  std::vector<scene::SceneUpdate> updates;  ///< At least one.
  bool needs_base = false;                  ///< Whether the first says that it is a difference.
  std::vector<std::string> notes;
};

/// A .scene file, or messages in YAML or JSON.
SceneMessages parseSceneMessages(std::string bytes, const std::string& file,
                                 const Packages* packages);

/// The updates that a Scene stands for: those of its file, or else what its fields say. Throws
/// std::invalid_argument for a scene that was changed after reading, if its fields cannot say all
/// that its file did.
std::vector<scene::SceneUpdate> updatesOf(const Scene& scene);

/// An object with its shapes posed in Object::frame.
SceneObject sceneObjectOf(const scene::Object& object);

/// The note for a file with SceneMessages::needs_base that comes first.
inline constexpr const char* kNeedsBaseNote =
    "it is a difference (is_diff), so the scene that it changes must be given before it";

scene::SceneUpdate parseSceneText(std::string_view text, const std::string& file,
                                  std::vector<std::string>& notes);
SceneMessages readSceneDocuments(const std::vector<Yaml>& documents, const Packages* packages);

/// moveit_msgs/RobotState.
scene::StateUpdate readRobotState(const Yaml& state, const MessageContext& context);
/// moveit_msgs/CollisionObject. Only an attached one may be added without shapes.
scene::ObjectUpdate readCollisionObject(const Yaml& node, bool attached,
                                        const MessageContext& context);
/// octomap_msgs/OctomapWithPose or Octomap. Nothing if the message leaves the map as it is.
std::optional<scene::ObjectUpdate> readOctomap(const Yaml& node);

}  // namespace fcl_curves::io::detail
