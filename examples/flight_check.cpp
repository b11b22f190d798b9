// Checks two flight paths against an octomap, a box and a mesh, through FCL's own calls.
// Usage: flight_check [MAP.bt]

#include <cstdio>
#include <filesystem>
#include <string>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/octree/octree.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/sphere.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include "corridor.h"
#include "fcl_curves/fcl_curves.h"

namespace {

constexpr double kRadius = 0.15;

struct Obstacle {
  const char* name;
  fcl::CollisionObjectd object;
};

fcl::Transform3d at(const Eigen::Vector3d& position) {
  return fcl::Transform3d(Eigen::Translation3d(position));
}

// A banner across the corridor at x = 5, which hangs down to a height of 1.4.
std::shared_ptr<fcl::CollisionGeometryd> banner() {
  auto mesh = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
  mesh->beginModel();
  mesh->addSubModel({{5, -0.7, 1.4}, {5, 0.7, 1.4}, {5, 0.7, 2.2}, {5, -0.7, 2.2}},
                    {{0, 1, 2}, {0, 2, 3}});
  mesh->endModel();
  return mesh;
}

bool collides(const fcl::CollisionObjectd& body, const std::vector<Obstacle>& world) {
  fcl::CollisionResultd result;
  for (const Obstacle& obstacle : world) {
    fcl::collide(&body, &obstacle.object, fcl::CollisionRequestd(), result);
  }
  return result.isCollision();
}

void check(const char* name, const std::shared_ptr<const fcl_curves::Curve>& curve,
           const std::vector<Obstacle>& world) {
  bool sampled_hit = false;
  for (int second = 0; second <= curve->domain().upper; ++second) {
    const fcl::CollisionObjectd ball(std::make_shared<fcl::Sphered>(kRadius),
                                     at(curve->point(second)));
    sampled_hit = sampled_hit || collides(ball, world);
  }
  const fcl::CollisionObjectd path(std::make_shared<fcl_curves::CurveGeometry>(curve, kRadius));
  std::printf("%s: spheres at its waypoints %s; the whole curve %s\n", name,
              sampled_hit ? "collide" : "are free",
              collides(path, world) ? "collides" : "is clear");

  for (const Obstacle& obstacle : world) {
    fcl::DistanceResultd result;
    fcl::distance(&path, &obstacle.object, fcl::DistanceRequestd(true), result);
    if (result.o1 == nullptr) continue;  // An empty map.
    const Eigen::Vector3d& place = result.nearest_points[1];
    std::printf("  %-7s clearance %.4f m, least at (%.2f, %.2f, %.2f)\n", obstacle.name,
                result.min_distance, place.x(), place.y(), place.z());
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::string file = argc > 1 ? argv[1] : DEFAULT_MAP;
  auto map = std::make_shared<octomap::OcTree>(0.1);
  if (argc == 1 && !std::filesystem::exists(file)) {
    std::puts("Map: a corridor built here, since octomap's example data is not installed");
    map = buildCorridor();
  } else if (map->readBinary(file)) {
    std::printf("Map: %s\n", file.c_str());
  } else {
    std::fprintf(stderr, "flight_check: %s is not a readable octomap (.bt)\n", file.c_str());
    return 2;
  }

  const std::vector<Obstacle> world{
      {"map:", {std::make_shared<fcl::OcTreed>(map)}},
      {"box:", {std::make_shared<fcl::Boxd>(0.6, 0.6, 1.0), at({1, -0.5, 0.5})}},
      {"mesh:", {banner()}}};
  check("Under the banner",
        cubicPath({{-2, 0, 1.2},
                   {0, 0.2, 1.4},
                   {2, 0.2, 1.2},
                   {4, 0, 0.9},
                   {6, 0, 0.9},
                   {8, 0, 1.2},
                   {10, 0, 1.2}}),
        world);
  check("Level flight",
        cubicPath({{-2, 0, 1.2},
                   {0, 0.2, 1.4},
                   {2, 0.2, 1.4},
                   {4, 0, 1.4},
                   {6, 0, 1.4},
                   {8, 0, 1.4},
                   {10, 0, 1.2}}),
        world);
}
