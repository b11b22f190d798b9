// moveit_msgs/PlanningScene and RobotState, as ROS 1, ROS 2 and Robowflex write them. The parts of
// a scene that have topics of their own, such as a CollisionObject, are read as differences.

#include <algorithm>

#include "io/message/ros.h"
#include "io/message/scene_messages.h"

namespace fcl_curves::io::detail {
namespace {

bool hasAnyKey(const Yaml& node, std::initializer_list<std::string_view> keys) {
  return std::any_of(keys.begin(), keys.end(), [&](auto key) { return node.has(key); });
}

bool isDiff(const Yaml& message) { return message.has("is_diff") && message["is_diff"].boolean(); }

scene::HeldObjectUpdate readHeldObject(const Yaml& node, const MessageContext& context) {
  node.refuseOtherCollections({"object", "touch_links", "detach_posture"});
  node.ignore({"detach_posture", "weight"});
  scene::ObjectUpdate update = readCollisionObject(node.at("object"), true, context);
  const Yaml link = update.object.shapes.empty() ? node["link_name"] : node.at("link_name");
  return {{std::move(update.object), frameName(link), node["touch_links"].texts()},
          update.operation};
}

// Refuses a name that is there twice with different values.
JointState jointValues(const std::vector<std::string>& names, const Yaml& values,
                       const std::string& what) {
  matching(values, names.size(), what);
  JointState state;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const double value = values.items()[i].number();
    if (state.emplace(names[i], value).first->second != value) {
      values.fail("the joint " + quote(names[i]) + " has two " + what);
    }
  }
  return state;
}

// Unlike tf, MoveIt has the fixed frame in the header and the planning frame as the child.
void readFixedFrames(const Yaml& frames, scene::SceneUpdate& update) {
  for (const Yaml& frame : frames.items()) {
    frame.refuseOtherCollections({"header", "transform"});
    const scene::FixedFrame fixed{frameName(frame["child_frame_id"]), poseOf(frame["transform"])};
    // Robowflex leaves the header out of the planning frame's own entry.
    const std::string name = frameOf(frame);
    update.fixed_frames[name.empty() ? fixed.parent : name] = fixed;
  }
}

std::optional<scene::CollisionMatrix> readMatrix(const Yaml& node) {
  node.refuseOtherCollections(
      {"entry_names", "entry_values", "default_entry_names", "default_entry_values"});
  scene::CollisionMatrix matrix;
  const auto names = node["entry_names"].texts();
  const Yaml rows = node["entry_values"];
  matching(rows, names.size(), "rows of entry_values");
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Yaml row = rows.items()[i].isMap() ? rows.items()[i].at("enabled") : rows.items()[i];
    matching(row, names.size(), "entries in the row");
    for (std::size_t j = 0; j < names.size(); ++j) {
      const bool allowed = row.items()[j].boolean();
      if (i != j) matrix.add(names[i], names[j], allowed);
    }
  }
  const auto default_names = node["default_entry_names"].texts();
  const Yaml defaults = node["default_entry_values"];
  matching(defaults, default_names.size(), "default_entry_values");
  for (std::size_t i = 0; i < default_names.size(); ++i) {
    matrix.defaults[default_names[i]] = defaults.items()[i].boolean();
  }
  if (names.empty() && default_names.empty()) return std::nullopt;
  return matrix;
}

std::map<std::string, double> linkValues(const Yaml& list, const char* key) {
  std::map<std::string, double> values;
  for (const Yaml& item : list.items()) values[item.at("link_name").text()] = item.at(key).number();
  return values;
}

void addOctomap(const Yaml& node, scene::SceneUpdate& update) {
  std::optional<scene::ObjectUpdate> map = readOctomap(node);
  // A whole scene without a map takes nothing from the other files.
  if (map && (update.is_diff || map->operation != scene::Operation::kRemove)) {
    update.objects.push_back(std::move(*map));
  }
}

void readWorld(const Yaml& world, scene::SceneUpdate& update, const MessageContext& context) {
  world.refuseOtherCollections({"collision_objects", "octomap"});
  const Yaml objects = world["collision_objects"];
  if (world.has("collision_objects") && objects.empty() && !objects.isList()) {
    objects.fail("'collision_objects' is blank; write [] if there are none");
  }
  for (const Yaml& object : objects.items()) {
    update.objects.push_back(readCollisionObject(object, false, context));
  }
  addOctomap(world["octomap"], update);
}

scene::SceneUpdate readPlanningScene(const Yaml& message, const MessageContext& context) {
  scene::SceneUpdate update;
  update.is_diff = isDiff(message);
  // ROS prints the world last but for is_diff, so a message without both may be cut short.
  if (!message.has("world") && !update.is_diff) {
    message.fail("not a PlanningScene: the key 'world' is missing, and is_diff is not true");
  }
  const Yaml world = message["world"];
  if (message.has("world") && world.empty() && !world.isMap()) {
    world.fail("'world' is blank; is the file truncated?");
  }
  message.refuseOtherCollections({"robot_state", "fixed_frame_transforms",
                                  "allowed_collision_matrix", "link_padding", "link_scale",
                                  "object_colors", "world"});
  message.ignore({"name", "robot_model_name", "object_colors"});
  readFixedFrames(message["fixed_frame_transforms"], update);
  readWorld(world, update, context);
  update.state = readRobotState(message["robot_state"], context);
  update.matrix = readMatrix(message["allowed_collision_matrix"]);
  update.padding = {linkValues(message["link_padding"], "padding"),
                    linkValues(message["link_scale"], "scale")};
  return update;
}

// Nothing if the message is not one of the parts of a scene.
std::optional<scene::SceneUpdate> readScenePart(const Yaml& message,
                                                const MessageContext& context) {
  if (message.has("world")) return std::nullopt;
  scene::SceneUpdate update;
  update.is_diff = true;
  if (hasAnyKey(message, {"joint_state", "multi_dof_joint_state", "attached_collision_objects"})) {
    update.state = readRobotState(message, context);
  } else if (message.has("start_state") && message.has("goal_constraints")) {
    update.state = readRobotState(message.at("start_state"), context);
    update.state.lists_all_held = false;  // As for any start state.
  } else if (message.has("object")) {
    update.state.held.push_back(readHeldObject(message, context));
  } else if (message.has("collision_objects")) {
    readWorld(message, update, context);
  } else if (hasAnyKey(message, {"primitives", "meshes", "planes", "operation"})) {
    update.objects.push_back(readCollisionObject(message, false, context));
  } else if (hasAnyKey(message, {"octomap", "binary"})) {
    addOctomap(message, update);
  } else {
    return std::nullopt;
  }
  return update;
}

// Services and actions hold the message under one of these keys.
Yaml unwrappedScene(const Yaml& document) {
  for (const char* key : {"scene", "planning_scene", "planning_scene_diff", "response"}) {
    if (document.has("world") || !document[key].isMap()) continue;
    document.refuseOtherCollections({key});
    return unwrappedScene(document.at(key));
  }
  return document;
}

}  // namespace

scene::StateUpdate readRobotState(const Yaml& state, const MessageContext& context) {
  state.refuseOtherCollections(
      {"joint_state", "multi_dof_joint_state", "attached_collision_objects"});
  scene::StateUpdate update;

  const Yaml joints = state["joint_state"];
  joints.refuseOtherCollections({"header", "name", "position", "velocity", "effort"});
  joints.ignore({"header", "effort"});
  const auto names = joints["name"].texts();
  update.positions = jointValues(names, joints["position"], "joint positions");
  // Drivers that know no velocities send fewer, or NaN.
  const Yaml velocities = joints["velocity"];
  for (std::size_t i = 0; i < velocities.items().size(); ++i) {
    const std::optional<double> value = parseNumber(velocities.items()[i].text());
    if (velocities.items().size() == names.size() && value && std::isfinite(*value)) {
      update.velocities[names[i]] = *value;
    }
  }

  const Yaml poses = state["multi_dof_joint_state"];
  poses.refuseOtherCollections({"header", "joint_names", "transforms", "twist", "wrench"});
  poses.ignore({"twist", "wrench"});
  update.joint_poses_frame = frameOf(poses);
  const auto pose_names = poses["joint_names"].texts();
  const Yaml transforms = poses["transforms"];
  matching(transforms, pose_names.size(), "transforms");
  for (std::size_t i = 0; i < pose_names.size(); ++i) {
    update.joint_poses[pose_names[i]] = poseOf(transforms.items()[i]);
  }

  const Yaml held = state["attached_collision_objects"];
  for (const Yaml& node : held.items()) update.held.push_back(readHeldObject(node, context));
  update.lists_all_held = !isDiff(state) && held.isList() && !(names.empty() && pose_names.empty());
  return update;
}

SceneMessages readSceneDocuments(const std::vector<Yaml>& documents, const Packages* packages) {
  SceneMessages result;
  const MessageContext context{packages, result.notes};
  bool printed_by_ros = false;
  for (const Yaml& document : documents) {
    const Yaml message = unwrappedScene(document);
    if (std::optional<scene::SceneUpdate> part = readScenePart(message, context)) {
      result.updates.push_back(std::move(*part));
      continue;
    }
    // Without its last key a difference would pass for a whole scene, and replace the world.
    if (printed_by_ros && !message.has("is_diff")) {
      message.fail("this message lacks 'is_diff'; is the capture cut short?");
    }
    printed_by_ros = message.has("is_diff") && message.has("robot_model_name");
    result.updates.push_back(readPlanningScene(message, context));
    if (result.updates.size() == 1) result.needs_base = result.updates[0].is_diff;
  }
  Yaml::noteUnread(documents, result.notes);
  return result;
}

}  // namespace fcl_curves::io::detail
