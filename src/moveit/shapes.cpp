#include "moveit/shapes.h"

#include <unordered_map>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/octree/octree.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/plane.h>
#include <fcl/geometry/shape/sphere.h>

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

using Geometry = std::shared_ptr<fcl::CollisionGeometryd>;

// The arguments of the constructor of FCL's shape.
std::vector<double> dimensionsOf(const shapes::Shape& shape) {
  switch (shape.type) {
    case shapes::SPHERE:
      return {static_cast<const shapes::Sphere&>(shape).radius};
    case shapes::CYLINDER: {
      const auto& cylinder = static_cast<const shapes::Cylinder&>(shape);
      return {cylinder.radius, cylinder.length};
    }
    case shapes::CONE: {
      const auto& cone = static_cast<const shapes::Cone&>(shape);
      return {cone.radius, cone.length};
    }
    case shapes::BOX: {
      const auto& box = static_cast<const shapes::Box&>(shape);
      return {box.size[0], box.size[1], box.size[2]};
    }
    case shapes::PLANE: {
      const auto& plane = static_cast<const shapes::Plane&>(shape);
      return {plane.a, plane.b, plane.c, plane.d};
    }
    default:
      return {};
  }
}

Geometry geometryOf(const shapes::Shape& shape, const std::string& owner) {
  const std::vector<double> d = dimensionsOf(shape);
  requireFinite(owner, "dimension", d);
  switch (shape.type) {
    case shapes::SPHERE:
      return std::make_shared<fcl::Sphered>(d[0]);
    case shapes::CYLINDER:
      return std::make_shared<fcl::Cylinderd>(d[0], d[1]);
    case shapes::CONE:
      return std::make_shared<fcl::Coned>(d[0], d[1]);
    case shapes::BOX:
      return std::make_shared<fcl::Boxd>(d[0], d[1], d[2]);
    case shapes::PLANE:
      return std::make_shared<fcl::Planed>(d[0], d[1], d[2], d[3]);
    case shapes::OCTREE:
      if (const auto& tree = static_cast<const shapes::OcTree&>(shape).octree) {
        return std::make_shared<fcl::OcTreed>(tree);
      }
      refuse(owner, "its octree is null");
    default:
      refuse(owner, "it has a shape of an unknown kind");
  }
}

Geometry meshTree(const shapes::Mesh& mesh, const std::string& owner) {
  std::vector<Eigen::Vector3d> vertices;
  for (std::size_t i = 0; i < mesh.vertex_count; ++i) vertices.emplace_back(mesh.vertices + 3 * i);
  requireFinite(owner, "mesh vertex", vertices);
  std::vector<fcl::Triangle> triangles;
  for (std::size_t i = 0; i < mesh.triangle_count; ++i) {
    const unsigned int* const corners = mesh.triangles + 3 * i;
    if (*std::max_element(corners, corners + 3) >= mesh.vertex_count) {
      refuse(owner, "triangle " + std::to_string(i) + " names a vertex that its mesh lacks");
    }
    triangles.emplace_back(corners[0], corners[1], corners[2]);
  }
  auto model = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
  model->beginModel();
  model->addSubModel(vertices, triangles);
  model->endModel();
  return model;
}

// Objects are kept, not geometries: an object's constructor writes to its geometry, which other
// threads may be reading.
fcl::CollisionObjectd sharedMesh(const shapes::Mesh& mesh, const std::string& owner) {
  static std::mutex mutex;
  static std::unordered_map<std::string, fcl::CollisionObjectd> meshes;
  CacheKey key;
  addToKey(key, mesh);
  const std::lock_guard<std::mutex> lock(mutex);
  if (const auto found = meshes.find(key.bytes()); found != meshes.end()) return found->second;
  for (auto entry = meshes.begin(); entry != meshes.end();) {
    const bool is_unused = entry->second.collisionGeometry().use_count() == 1;
    entry = is_unused ? meshes.erase(entry) : std::next(entry);
  }
  return meshes.try_emplace(key.bytes(), meshTree(mesh, owner)).first->second;
}

}  // namespace

void addToKey(CacheKey& key, const shapes::Shape& shape) {
  key.add(shape.type);
  for (const double dimension : dimensionsOf(shape)) key.add(dimension);
  if (shape.type == shapes::MESH) {
    const auto& mesh = static_cast<const shapes::Mesh&>(shape);
    key.addArray(mesh.vertices, std::size_t{3} * mesh.vertex_count);
    key.addArray(mesh.triangles, std::size_t{3} * mesh.triangle_count);
  } else if (shape.type == shapes::OCTREE) {
    const octomap::OcTree* const tree = static_cast<const shapes::OcTree&>(shape).octree.get();
    key.add(static_cast<const void*>(tree));
    if (tree == nullptr) return;
    key.add(tree->getResolution());
    key.add(tree->getOccupancyThres());
  }
}

void appendShape(std::vector<fcl::CollisionObjectd>& objects, const shapes::Shape& shape,
                 const Eigen::Isometry3d& pose, const std::string& owner) {
  if (shape.type == shapes::MESH) {
    const auto& mesh = static_cast<const shapes::Mesh&>(shape);
    if (mesh.triangle_count == 0) return;
    objects.push_back(sharedMesh(mesh, owner));
  } else {
    objects.emplace_back(geometryOf(shape, owner));
  }
  objects.back().setTransform(pose);
  objects.back().computeAABB();
}

}  // namespace fcl_curves::detail
