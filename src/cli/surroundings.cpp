#include "cli/surroundings.h"

#include <algorithm>

#include "fcl_curves/io/mesh.h"
#include "io/map/cloud_file.h"
#include "io/map/grid_file.h"
#include "io/map/map_format.h"
#include "io/map/octomap.h"
#include "io/message/scene_messages.h"
#include "obstacle/geometry.h"

namespace fcl_curves::cli {
namespace {

using io::detail::counted;
using io::detail::quote;

std::string describeUnknown(const Options& options) {
  return std::string("unknown space counts as ") +
         (options.unknown_space == UnknownSpace::kFree ? "free" : "occupied");
}

std::string describeMap(const fcl::OcTreed& map, const Options& options) {
  const double resolution = map.getRootBV().width() / (1U << 16U);
  return "octomap with cells of " + decimal(resolution, 9) + ", " + describeUnknown(options);
}

void addOctomap(const std::string& bytes, const std::string& file, const Options& options,
                Surroundings& world) {
  const auto [map, notes] = io::detail::parseOctomapFile(bytes, file);
  world.inputs.push_back({file, describeMap(*map, options)});
  addNotes(world.notes, file, notes);
  if (!map->isNodeOccupied(map->getRoot())) world.notes.push_back(file + " has no occupied cell");
  world.obstacles.push_back({file, "", std::make_shared<fcl::CollisionObjectd>(map)});
}

void addGrid(std::string bytes, const std::string& file, const Options& options,
             Surroundings& world) {
  const io::GridMap map =
      io::detail::parseGridMap(io::detail::decodeText(std::move(bytes), file), file);
  world.inputs.push_back({file, "grid of " + std::to_string(map.grid->width()) + " x " +
                                    std::to_string(map.grid->height()) + " cells of " +
                                    decimal(map.grid->resolution(), 9) + ", " +
                                    describeUnknown(options)});
  addNotes(world.notes, file, map.notes);
  world.size += map.grid->width() + map.grid->height();
  world.obstacles.push_back({file, "", map.object});
}

void addCloud(std::string bytes, const std::string& file, const Options& options,
              Surroundings& world) {
  const auto [cloud, notes] =
      io::detail::parseCloud(std::move(bytes), file, options.point_radius.value_or(0));
  Eigen::AlignedBox3d box;
  std::size_t returns = 0;
  double largest = 0;
  for (std::size_t i = 0; i < cloud->points().size(); ++i) {
    if (cloud->points()[i].hasNaN()) continue;
    box.extend(cloud->points()[i]);
    largest = std::max(largest, cloud->radius(i));
    ++returns;
  }
  std::string text = "cloud of " + counted(returns, "point");
  if (largest > 0) text += " with a radius of up to " + decimal(largest, 9);
  if (returns > 0) text += ", " + describeSize(box);
  if (returns < cloud->points().size()) {
    text += "; " + std::to_string(cloud->points().size() - returns) + " more had no return";
  }
  world.inputs.push_back({file, text});
  addNotes(world.notes, file, notes);
  if (options.unknown_space == UnknownSpace::kOccupied) {
    addNotes(world.notes, file,
             {"a cloud has no unknown space, so --unknown does not apply to it"});
  }
  world.size += std::min<std::size_t>(returns, 100'000);
  world.obstacles.push_back({file, "", std::make_shared<fcl::CollisionObjectd>(cloud)});
}

io::detail::MapFormat addMap(const std::string& file, const Options& options, Surroundings& world) {
  using io::detail::MapFormat;
  std::string bytes = io::detail::readBytes(file);
  const MapFormat format = io::detail::mapFormatOf(bytes, file);
  if (format == MapFormat::kOctomap) {
    addOctomap(bytes, file, options, world);
  } else if (format == MapFormat::kGrid) {
    addGrid(std::move(bytes), file, options, world);
  } else {
    addCloud(std::move(bytes), file, options, world);
  }
  return format;
}

void addMesh(const std::string& file, const Options& options, Surroundings& world) {
  const io::Mesh mesh = io::readMesh(file, Eigen::Vector3d::Constant(options.mesh_scale));
  Eigen::AlignedBox3d box;
  for (const Eigen::Vector3d& vertex : mesh.vertices) box.extend(vertex);
  world.inputs.push_back({file, "surface of " + counted(mesh.triangles.size(), "triangle") + ", " +
                                    describeSize(box)});
  addNotes(world.notes, file, mesh.notes);
  world.size += mesh.triangles.size();
  world.obstacles.push_back(
      {file, "", std::make_shared<fcl::CollisionObjectd>(io::makeMeshGeometry(mesh))});
}

// Returns whether the file has an octomap.
bool addScene(const std::string& file, const Options& options, Surroundings& world) {
  io::detail::SceneMessages messages =
      io::detail::parseSceneMessages(io::detail::readBytes(file), file, &options.packages);
  std::size_t objects = 0;
  std::string map;
  for (const scene::SceneUpdate& update : messages.updates) {
    for (const scene::ObjectUpdate& change : update.objects) {
      const scene::Shapes& shapes = change.object.shapes;
      world.size += shapes.size();
      if (shapes.empty() || !detail::isOctree(*shapes[0].collisionGeometry())) {
        ++objects;
        continue;
      }
      const auto& tree = static_cast<const fcl::OcTreed&>(*shapes[0].collisionGeometry());
      map = " and an " + describeMap(tree, options);
    }
  }
  const std::string kind = messages.updates.size() > 1
                               ? counted(messages.updates.size(), "message") + " about "
                           : messages.updates[0].is_diff ? "difference of "
                                                         : "scene of ";
  world.inputs.push_back({file, kind + counted(objects, "object") + map});
  if (messages.needs_base && world.scene_files.empty()) {
    messages.notes.emplace_back(io::detail::kNeedsBaseNote);
  }
  addNotes(world.notes, file, messages.notes);
  world.scene_files.push_back({file, std::move(messages.updates)});
  return !map.empty();
}

void applyFile(const Surroundings::SceneFile& file, scene::PlanningScene& scene) {
  try {
    scene.apply(file.updates);
  } catch (const std::invalid_argument& error) {
    throw io::ReadError(file.name, 0, error.what());
  }
}

void refuseWhatOnlyARobotPlaces(const scene::PlanningScene& scene, const std::string& file) {
  if (!scene.held().empty()) {
    throw io::ReadError(file, 0,
                        "the object " + quote(scene.held().front().object.name) +
                            " is attached to a link, and only --robot can place it");
  }
  const scene::Object* framed = nullptr;
  for (const scene::Object& object : scene.objects()) {
    if (object.frame.empty()) continue;
    if (framed != nullptr && framed->frame != object.frame) {
      throw io::ReadError(file, 0,
                          "the object " + quote(object.name) + " is in the frame " +
                              quote(object.frame) + " and " + quote(framed->name) + " in " +
                              quote(framed->frame) + ", and nothing relates the two");
    }
    framed = &object;
  }
}

void placeScenesWithoutRobot(Surroundings& world) {
  scene::PlanningScene scene;
  // Whole scenes whose objects share names are in one frame too, or they do not belong together.
  scene::PlanningScene without_replacing;
  for (Surroundings::SceneFile file : world.scene_files) {
    applyFile(file, scene);
    refuseWhatOnlyARobotPlaces(scene, file.name);
    for (scene::SceneUpdate& update : file.updates) {
      for (scene::ObjectUpdate& object : update.objects) {
        if (update.is_diff || object.operation != scene::Operation::kAdd) continue;
        object.operation = scene::Operation::kImport;
      }
    }
    applyFile(file, without_replacing);
    refuseWhatOnlyARobotPlaces(without_replacing, file.name);
  }
  for (const scene::Object& object : scene.objects()) {
    for (const auto& shape : io::detail::sceneObjectOf(object).shapes) {
      world.obstacles.push_back({object.name, object.frame, shape});
    }
  }
  addNotes(world.notes, "", scene.notes());
}

}  // namespace

std::string describeSize(const Eigen::AlignedBox3d& box) {
  return decimal(box.sizes().x(), 3) + " x " + decimal(box.sizes().y(), 3) + " x " +
         decimal(box.sizes().z(), 3);
}

std::vector<const fcl::CollisionObjectd*> Surroundings::objects() const {
  std::vector<const fcl::CollisionObjectd*> result;
  result.reserve(obstacles.size());
  for (const Obstacle& obstacle : obstacles) result.push_back(obstacle.object.get());
  return result;
}

bool Surroundings::hasMesh() const {
  return std::any_of(obstacles.begin(), obstacles.end(), [](const Obstacle& obstacle) {
    return detail::isMesh(*obstacle.object->collisionGeometry());
  });
}

void Surroundings::applyScenes(scene::PlanningScene& scene) const {
  for (const SceneFile& file : scene_files) applyFile(file, scene);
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
  std::size_t clouds = 0;
  for (const std::string& file : options.maps) {
    clouds += addMap(file, options, world) == io::detail::MapFormat::kCloud ? 1 : 0;
  }
  if (options.point_radius && clouds == 0) {
    throw std::invalid_argument("--point-radius needs a --map that is a point cloud");
  }
  progress.show("reading the meshes");
  for (const std::string& file : options.meshes) addMesh(file, options, world);
  progress.show("reading the scenes");
  bool has_map = options.maps.size() > clouds;
  for (const std::string& file : options.scenes) has_map |= addScene(file, options, world);
  if (options.unknown_space == UnknownSpace::kOccupied && !has_map) {
    throw std::invalid_argument(
        "--unknown occupied needs a --map that is an octomap or a grid, or a scene with an "
        "octomap");
  }
  if (options.robot.empty()) placeScenesWithoutRobot(world);
  return world;
}

}  // namespace fcl_curves::cli
