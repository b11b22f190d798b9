#include "cli/surroundings.h"

#include "fcl_curves/io/map.h"
#include "fcl_curves/io/mesh.h"
#include "io/text.h"

namespace fcl_curves::cli {
namespace {

using io::detail::counted;

void addMap(const std::string& file, const Options& options, Surroundings& world) {
  const std::shared_ptr<fcl::OcTreed> map = io::readMap(file);
  const double resolution = map->getRootBV().width() / (1U << 16U);
  const bool free = options.unknown_space == UnknownSpace::kFree;
  world.inputs.push_back({file, "octomap with cells of " + decimal(resolution, 9) +
                                    ", unknown space counts as " + (free ? "free" : "occupied")});
  if (!map->isNodeOccupied(map->getRoot())) world.notes.push_back(file + " has no occupied cell");
  world.obstacles.push_back({file, "", std::make_shared<fcl::CollisionObjectd>(map)});
}

void addMesh(const std::string& file, const Options& options, Surroundings& world) {
  const io::Mesh mesh = io::readMesh(file, Eigen::Vector3d::Constant(options.mesh_scale));
  Eigen::AlignedBox3d box;
  for (const Eigen::Vector3d& vertex : mesh.vertices) box.extend(vertex);
  // The size shows a mesh that is in the wrong unit.
  world.inputs.push_back({file, "surface of " + counted(mesh.triangles.size(), "triangle") + ", " +
                                    decimal(box.sizes().x(), 3) + " x " +
                                    decimal(box.sizes().y(), 3) + " x " +
                                    decimal(box.sizes().z(), 3)});
  world.size += mesh.triangles.size();
  world.obstacles.push_back(
      {file, "", std::make_shared<fcl::CollisionObjectd>(io::makeMeshGeometry(mesh))});
}

void addScene(const std::string& file, Surroundings& world) {
  const io::Scene& scene = world.scenes.emplace_back(io::readScene(file));
  world.inputs.push_back({file, "scene of " + counted(scene.objects.size(), "object")});
  const std::string prefix = file + ": ";
  for (const std::string& note : scene.notes) world.notes.push_back(prefix + note);
  for (const io::SceneObject& object : scene.objects) {
    for (const auto& shape : object.shapes)
      world.obstacles.push_back({object.name, object.frame, shape});
    world.size += object.shapes.size();
  }
}

}  // namespace

std::vector<const fcl::CollisionObjectd*> Surroundings::objects() const {
  std::vector<const fcl::CollisionObjectd*> result;
  result.reserve(obstacles.size());
  for (const Obstacle& obstacle : obstacles) result.push_back(obstacle.object.get());
  return result;
}

std::string Surroundings::nameOf(const fcl::CollisionObjectd* object) const {
  for (const Obstacle& obstacle : obstacles) {
    if (obstacle.object.get() == object) return obstacle.name;
  }
  return "";
}

Surroundings loadSurroundings(const Options& options, Progress& progress) {
  Surroundings world;
  progress.show("reading the maps");
  for (const std::string& file : options.maps) addMap(file, options, world);
  progress.show("reading the meshes");
  for (const std::string& file : options.meshes) addMesh(file, options, world);
  progress.show("reading the scenes");
  for (const std::string& file : options.scenes) addScene(file, world);
  return world;
}

}  // namespace fcl_curves::cli
