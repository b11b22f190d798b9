// A curve in a broad-phase world: first through FCL's callbacks, then through our own queries.

#include <cstdio>
#include <deque>

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/broadphase/default_broadphase_callbacks.h>
#include <fcl/geometry/shape/cylinder.h>

#include "fcl_curves/fcl_curves.h"

int main() {
  // An orchard of 10 by 10 trunks, 2 m apart.
  std::deque<fcl::CollisionObjectd> trunks;
  fcl::DynamicAABBTreeCollisionManagerd world;
  const auto trunk = std::make_shared<fcl::Cylinderd>(0.2, 6);
  for (int row = 0; row < 10; ++row) {
    for (int column = 0; column < 10; ++column) {
      const fcl::Transform3d pose(Eigen::Translation3d(2.0 * column, 2.0 * row, 3));
      world.registerObject(&trunks.emplace_back(trunk, pose));
    }
  }

  // A slalom between two rows, which is in the world like any other object.
  const auto slalom = fcl_curves::makeCubicSpline(
      {{-1, 1, 2}, {4, 1.3, 2}, {9, 0.8, 3}, {14, 1.2, 2}, {19, 1, 2}}, {0, 2, 4, 6, 8});
  fcl::CollisionObjectd path(std::make_shared<fcl_curves::CurveGeometry>(slalom, 0.25));
  world.registerObject(&path);
  world.setup();

  for (const double drift : {0.0, 0.3}) {
    path.setTranslation({0, drift, 0});
    path.computeAABB();
    world.update(&path);

    fcl::DefaultCollisionData<double> data;
    world.collide(&data, fcl::DefaultCollisionFunction);
    std::printf("With a drift of %.1f m: %s\n", drift,
                data.result.isCollision() ? "collision" : "no collision");

    const fcl_curves::Violations close = fcl_curves::allViolations(path, world, 0.1);
    for (const auto& [span, witness] : close.stretches) {
      if (!witness) continue;
      const Eigen::Vector3d place = witness->object->getTranslation();
      std::printf("  within 0.1 m from t = %.3f to %.3f, of the trunk at (%g, %g)\n", span.lower,
                  span.upper, place.x(), place.y());
    }
  }
}
