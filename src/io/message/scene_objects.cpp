// The obstacles in MoveIt's messages: collision objects with their shapes, and the octomap.

#include <array>
#include <cmath>

#include "io/map/octomap.h"
#include "io/message/ros.h"
#include "io/message/scene_messages.h"
#include "io/message/scene_shapes.h"
#include "scene/rules.h"

namespace fcl_curves::io::detail {
namespace {

using scene::Operation;

Geometry primitiveOf(const Yaml& node, const MessageContext& context) {
  static constexpr std::array<const char*, 5> kTypes{"box", "sphere", "cylinder", "cone", "prism"};
  const Yaml type_node = node.at("type");
  std::string type = lowerCase(trim(type_node.text()));
  for (std::size_t i = 0; i < kTypes.size(); ++i) {
    if (parseNumber(type) == static_cast<double>(i + 1)) type = kTypes[i];
  }
  const std::size_t count = sizeCount(type, type_node.place());
  node.refuseOtherCollections({"dimensions", "polygon"});
  node.ignore({"polygon"});  // Of prisms only.
  const Yaml dimensions = node.at("dimensions");
  std::vector<double> sizes = dimensions.numbers(count);
  if (count == 2) std::swap(sizes[0], sizes[1]);  // The message has the height first.
  return makeShape(type, sizes, dimensions.place(), context.notes);
}

Geometry planeOf(const Yaml& node, const MessageContext& context) {
  node.refuseOtherCollections({"coef"});
  return makeShape("plane", node.at("coef").numbers(4), node.place(), context.notes);
}

// Robowflex names a file, and calls its scale "dimensions".
Geometry meshResourceOf(const Yaml& node, const MessageContext& context) {
  node.refuseOtherCollections({"dimensions", "scale"});
  if (context.packages == nullptr) node.fail("a mesh's 'resource' cannot be opened here");
  Eigen::Vector3d scale = Eigen::Vector3d::Ones();
  if (node.has("dimensions") && node.has("scale")) {
    node.fail("a mesh has both 'dimensions' and 'scale'");
  }
  if (const Yaml given = node[node.has("scale") ? "scale" : "dimensions"]; given.isScalar()) {
    scale.setConstant(given.number());
  } else if (!given.empty()) {
    scale = Eigen::Vector3d(components(given, "xyz").data());
  }
  const Yaml address = node.at("resource");
  return makeMeshGeometry(readMeshResource(address.text(), scale, *context.packages,
                                           address.place(), "", context.notes));
}

Geometry meshOf(const Yaml& node, const MessageContext& context) {
  if (node.has("resource")) return meshResourceOf(node, context);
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

// In the order in which MoveIt keeps an object's shapes.
struct ShapeList {
  const char* key;
  const char* pose_key;
  Geometry (*make)(const Yaml&, const MessageContext&);
};
constexpr std::array<ShapeList, 3> kShapeLists{{{"primitives", "primitive_poses", primitiveOf},
                                                {"meshes", "mesh_poses", meshOf},
                                                {"planes", "plane_poses", planeOf}}};

// ROS 2 prints this byte as a character or in base 64.
Operation operationOf(const Yaml& node) {
  const std::string word = lowerCase(trim(node.text()));
  if (isOneOf(word, {"", "0", "add", {"\0", 1}, "aa=="})) return Operation::kAdd;
  if (isOneOf(word, {"1", "remove", "\1", "aq=="})) return Operation::kRemove;
  if (isOneOf(word, {"2", "append", "\2", "ag=="})) return Operation::kAppend;
  if (isOneOf(word, {"3", "move", "\3", "aw=="})) return Operation::kMove;
  node.fail("the operation " + quote(node.text()) + " is not ADD, REMOVE, APPEND or MOVE");
}

void readShapes(const Yaml& node, scene::Object& object, const MessageContext& context) {
  for (const ShapeList& list : kShapeLists) {
    const Yaml shapes = node[list.key];
    const Yaml poses = node[list.pose_key];
    // As in MoveIt, shapes may leave their poses to the object.
    const bool at_origin = poses.empty() && node.has("pose");
    if (!at_origin) matching(poses, shapes.items().size(), list.pose_key);
    for (std::size_t i = 0; i < shapes.items().size(); ++i) {
      object.shapes.emplace_back(
          list.make(shapes.items()[i], context),
          at_origin ? fcl::Transform3d::Identity() : poseOf(poses.items()[i]));
    }
  }
  // MoveIt takes a lone shape's pose for that of an object which has none. MOVE, APPEND and
  // subframes then start from there.
  if (object.shapes.size() == 1 && object.X_FO.matrix() == Eigen::Matrix4d::Identity()) {
    object.X_FO = object.shapes[0].getTransform();
    object.shapes[0].setIdentityTransform();
  }
  const std::vector<std::string> names = node["subframe_names"].texts();
  const Yaml poses = node["subframe_poses"];
  matching(poses, names.size(), "subframe_poses");
  for (std::size_t i = 0; i < names.size(); ++i) {
    object.subframes[names[i]] = poseOf(poses.items()[i]);
  }
}

std::string octomapBytes(const Yaml& data) {
  std::string bytes;
  bytes.reserve(data.items().size());
  for (const Yaml& item : data.items()) {
    const double value = item.number();
    if (value < -128 || value > 255 || value != std::floor(value)) {
      item.fail("a value of the octomap's 'data' is " + quote(item.text()) + ", not a byte");
    }
    bytes.push_back(static_cast<char>(static_cast<int>(value)));
  }
  return bytes;
}

}  // namespace

scene::ObjectUpdate readCollisionObject(const Yaml& node, bool attached,
                                        const MessageContext& context) {
  node.refuseOtherCollections({"header", "pose", "type", "primitives", "primitive_poses", "meshes",
                               "mesh_poses", "planes", "plane_poses", "subframe_names",
                               "subframe_poses"});
  node["type"].ignore({"key", "db"});
  scene::ObjectUpdate update{{}, operationOf(node["operation"])};
  scene::Object& object = update.object;
  if (update.operation == Operation::kRemove) {
    object.name = node["id"].text();
    node.ignore({"header", "pose", "primitives", "primitive_poses", "meshes", "mesh_poses",
                 "planes", "plane_poses", "subframe_names", "subframe_poses"});
  } else {
    object = {node.at("id").text(), frameOf(node), poseOf(node["pose"])};
  }
  if (object.name == scene::kOctomap) node.fail("the name '<octomap>' is kept for the map");
  if (update.operation == Operation::kMove) {
    // As in MoveIt, its shapes are not read. The note on unused keys names them.
    for (const ShapeList& list : kShapeLists) {
      const Yaml poses = node[list.pose_key];
      for (const Yaml& pose : poses.items()) update.shape_poses.push_back(poseOf(pose));
    }
  } else if (update.operation != Operation::kRemove) {
    readShapes(node, object, context);
    if (object.shapes.empty() && !(attached && update.operation == Operation::kAdd)) {
      node.fail("the object " + quote(object.name) + " has no shapes");
    }
  }
  return update;
}

std::optional<scene::ObjectUpdate> readOctomap(const Yaml& node) {
  const bool bare = node.has("data");
  if (!bare) node.refuseOtherCollections({"header", "origin", "octomap"});
  const Yaml map = bare ? node : node["octomap"];
  map.refuseOtherCollections({"header", "data"});
  scene::Object object{scene::kOctomap, frameOf(node), poseOf(node["origin"])};
  if (const std::string inner = frameOf(map); object.frame.empty()) object.frame = inner;
  const std::string id = map["id"].text();
  const Yaml data = map["data"];
  if (data.empty()) {
    if (map.has("data") && !data.isList()) data.fail("the octomap's 'data' is blank");
    map.ignore({"binary", "resolution"});
    if (id.empty()) return std::nullopt;
    return scene::ObjectUpdate{std::move(object), Operation::kRemove};
  }
  if (!map.has("binary") || !map.has("resolution")) {
    map.fail("an octomap inside a scene needs 'binary' and 'resolution' beside its 'data'");
  }
  const auto tree =
      parseOctomapData(octomapBytes(data), map["binary"].boolean(), id.empty() ? "OcTree" : id,
                       map["resolution"].number(), data.place());
  if (tree == nullptr) return scene::ObjectUpdate{std::move(object), Operation::kRemove};
  object.shapes.emplace_back(tree);
  return scene::ObjectUpdate{std::move(object)};
}

}  // namespace fcl_curves::io::detail
