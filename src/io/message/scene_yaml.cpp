// moveit_msgs/PlanningScene, as ROS 1, ROS 2 and Robowflex write it.

#include <array>

#include "io/message/scene_shapes.h"

namespace fcl_curves::io::detail {
namespace {

Geometry primitiveOf(const Yaml& node) {
  static constexpr std::array<const char*, 5> kTypes{"box", "sphere", "cylinder", "cone", "prism"};
  const Yaml type_node = node.at("type");
  std::string type = lowerCase(trim(type_node.text()));
  for (std::size_t i = 0; i < kTypes.size(); ++i) {
    if (parseNumber(type) == static_cast<double>(i + 1)) type = kTypes[i];
  }
  const std::size_t count = sizeCount(type, type_node.place());
  const Yaml dimensions = node.at("dimensions");
  std::vector<double> sizes = dimensions.numbers(count);
  if (count == 2) std::swap(sizes[0], sizes[1]);  // The message has the height first.
  return makeShape(type, sizes, dimensions.place());
}

Geometry planeOf(const Yaml& node) {
  return makeShape("plane", node.at("coef").numbers(4), node.place());
}

Geometry meshOf(const Yaml& node) {
  if (node.has("resource")) {
    node.fail("a mesh given as a 'resource' is not supported; give its vertices and triangles");
  }
  node.refuseOtherCollections({"vertices", "triangles"});
  Polygons polygons;
  const Yaml vertices = node.at("vertices");
  for (const Yaml& vertex : vertices.items()) {
    const std::vector<double> p = components(vertex, "xyz");
    polygons.addVertex({p[0], p[1], p[2]}, vertex.place());
  }
  const Yaml triangles = node.at("triangles");
  for (const Yaml& triangle : triangles.items()) {
    const Yaml indices = triangle.isMap() ? triangle.at("vertex_indices") : triangle;
    const auto& corners = matching(indices, 3, "vertex indices");
    polygons.addFace({corners[0].count(), corners[1].count(), corners[2].count()}, indices.place());
  }
  return makeMesh(polygons, node.place());
}

class PlanningScene {
 public:
  Scene read(const Yaml& document) && {
    if (!document.has("world")) document.fail("not a PlanningScene: the key 'world' is missing");
    document.refuseOtherCollections({"robot_state", "fixed_frame_transforms",
                                     "allowed_collision_matrix", "link_padding", "link_scale",
                                     "object_colors", "world"});
    if (document.has("is_diff") && document["is_diff"].boolean()) {
      scene_.notes.emplace_back(
          "it is a difference (is_diff), so the scene that it changes must be given too");
    }
    readFixedFrames(document["fixed_frame_transforms"]);
    readWorld(document["world"]);
    readRobotState(document["robot_state"]);
    readMatrix(document["allowed_collision_matrix"]);
    scene_.link_padding = linkValues(document["link_padding"], "padding", 0);
    scene_.link_scale = linkValues(document["link_scale"], "scale", 1);
    return std::move(scene_);
  }

 private:
  struct FixedFrame {
    std::string parent;
    Eigen::Isometry3d pose;
  };

  // Unlike tf, MoveIt has the fixed frame in the header and the planning frame as the child.
  void readFixedFrames(const Yaml& frames) {
    for (const Yaml& frame : frames.items()) {
      const std::string name = frameName(frame["header"]["frame_id"]);
      if (name.empty()) continue;
      fixed_frames_[name] = {frameName(frame["child_frame_id"]), poseOf(frame["transform"])};
    }
  }

  SceneObject objectOf(const Yaml& node, bool in_world) const {
    node.refuseOtherCollections({"header", "pose", "type", "primitives", "primitive_poses",
                                 "meshes", "mesh_poses", "planes", "plane_poses", "subframe_names",
                                 "subframe_poses"});
    SceneObject object;
    object.name = node.at("id").text();
    object.frame = frameName(node["header"]["frame_id"]);
    // ROS 2 prints this byte as a character or in base 64. The others are REMOVE and MOVE.
    const std::string operation = lowerCase(trim(node["operation"].text()));
    if (!isOneOf(operation, {"", "0", "add", {"\0", 1}, "aa==", "2", "append", "\2", "ag=="})) {
      node.at("operation")
          .fail("the object " + quote(object.name) + " has an operation other than ADD or APPEND");
    }
    Eigen::Isometry3d X_FO = poseOf(node["pose"]);
    if (const auto fixed = fixed_frames_.find(object.frame);
        in_world && fixed != fixed_frames_.end()) {
      X_FO = fixed->second.pose * X_FO;
      object.frame = fixed->second.parent;
    }
    const auto add = [&](const char* key, const char* pose_key, Geometry (*make)(const Yaml&)) {
      const Yaml shapes = node[key];
      const Yaml poses = node[pose_key];
      // As in MoveIt, a lone shape may leave its pose to the object.
      const bool at_origin = poses.empty() && shapes.items().size() == 1 && node.has("pose");
      if (!at_origin) matching(poses, shapes.items().size(), pose_key);
      for (std::size_t i = 0; i < shapes.items().size(); ++i) {
        object.shapes.push_back(std::make_shared<fcl::CollisionObjectd>(
            make(shapes.items()[i]), at_origin ? X_FO : X_FO * poseOf(poses.items()[i])));
      }
    };
    add("primitives", "primitive_poses", primitiveOf);
    add("meshes", "mesh_poses", meshOf);
    add("planes", "plane_poses", planeOf);
    if (object.shapes.empty()) node.fail("the object " + quote(object.name) + " has no shapes");
    return object;
  }

  void readWorld(const Yaml& world) {
    world.refuseOtherCollections({"collision_objects", "octomap"});
    if (world.keys().empty() && !world.isMap())
      world.fail("'world' is blank; is the file truncated?");
    const Yaml octomap = world["octomap"];
    octomap.refuseOtherCollections({"header", "origin", "octomap"});
    if (const Yaml data = octomap["octomap"]["data"]; !data.empty()) {
      data.fail("an octomap inside a scene is not supported; save it as a .bt or .ot file");
    }
    const Yaml objects = world["collision_objects"];
    if (world.has("collision_objects") && objects.empty() && !objects.isList()) {
      objects.fail("'collision_objects' is blank; write [] if there are none");
    }
    for (const Yaml& object : objects.items()) scene_.objects.push_back(objectOf(object, true));
  }

  void readRobotState(const Yaml& state) {
    state.refuseOtherCollections(
        {"joint_state", "multi_dof_joint_state", "attached_collision_objects"});
    const auto names = state["joint_state"]["name"].texts();
    const Yaml positions = state["joint_state"]["position"];
    matching(positions, names.size(), "joint positions");
    for (std::size_t i = 0; i < names.size(); ++i) {
      scene_.joint_values[names[i]] = positions.items()[i].number();
    }
    const auto joints = state["multi_dof_joint_state"]["joint_names"].texts();
    const Yaml transforms = state["multi_dof_joint_state"]["transforms"];
    matching(transforms, joints.size(), "transforms");
    for (std::size_t i = 0; i < joints.size(); ++i) {
      scene_.joint_poses[joints[i]] = poseOf(transforms.items()[i]);
    }
    const Yaml attached = state["attached_collision_objects"];
    for (const Yaml& node : attached.items()) {
      // An attached object in a fixed frame needs the robot's state too, so it keeps its frame.
      scene_.attached_objects.push_back({node.at("link_name").text(),
                                         objectOf(node.at("object"), false),
                                         node["touch_links"].texts()});
    }
  }

  void readMatrix(const Yaml& matrix) {
    const auto names = matrix["entry_names"].texts();
    const Yaml values = matrix["entry_values"];
    std::vector<Yaml> rows;
    for (const Yaml& row : matching(values, names.size(), "rows of entry_values")) {
      rows.push_back(row.isMap() ? row.at("enabled") : row);
      matching(rows.back(), names.size(), "entries in the row");
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
      for (std::size_t j = i + 1; j < names.size(); ++j) {
        // Where the matrix contradicts itself, the pair is checked.
        const bool allowed = rows[i].items()[j].boolean() && rows[j].items()[i].boolean();
        (allowed ? scene_.allowed_pairs : scene_.forbidden_pairs).emplace_back(names[i], names[j]);
      }
    }
    const auto default_names = matrix["default_entry_names"].texts();
    const Yaml defaults = matrix["default_entry_values"];
    matching(defaults, default_names.size(), "default_entry_values");
    for (std::size_t i = 0; i < default_names.size(); ++i) {
      scene_.allowed_by_default[default_names[i]] = defaults.items()[i].boolean();
    }
  }

  static std::map<std::string, double> linkValues(const Yaml& list, const char* key, double usual) {
    std::map<std::string, double> values;
    for (const Yaml& item : list.items()) {
      const double value = item.at(key).number();
      if (value != usual) values[item.at("link_name").text()] = value;
    }
    return values;
  }

  Scene scene_;
  std::map<std::string, FixedFrame> fixed_frames_;
};

}  // namespace

Scene parsePlanningScene(const Yaml& document) {
  // The reply of the get_planning_scene service has the message under "scene".
  const bool wrapped = document.has("scene") && !document.has("world");
  return PlanningScene().read(wrapped ? document.at("scene") : document);
}

}  // namespace fcl_curves::io::detail
