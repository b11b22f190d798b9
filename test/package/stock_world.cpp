#include "stock_world.h"

#include <iostream>

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/continuous_collision.h>
#include <fcl/narrowphase/distance.h>

namespace {

struct Query {
  fcl::CollisionRequestd collision_request;
  fcl::CollisionResultd collision;
  fcl::DistanceRequestd distance_request;
  fcl::DistanceResultd distance;
};

bool onCollide(fcl::CollisionObjectd* a, fcl::CollisionObjectd* b, void* data) {
  auto& query = *static_cast<Query*>(data);
  return fcl::collide(a, b, query.collision_request, query.collision) > 0;
}

bool onDistance(fcl::CollisionObjectd* a, fcl::CollisionObjectd* b, void* data, double& least) {
  auto& query = *static_cast<Query*>(data);
  least = fcl::distance(a, b, query.distance_request, query.distance);
  return false;
}

class Unknown final : public fcl::CollisionGeometryd {
  void computeLocalAABB() override {}
};

}  // namespace

bool stockFclSees(const StockGeometry& geometry) {
  fcl::CollisionObjectd cube(std::make_shared<fcl::Boxd>(1, 1, 1));
  fcl::DynamicAABBTreeCollisionManagerd world;
  world.registerObject(&cube);
  world.setup();
  for (const fcl::GJKSolverType solver : {fcl::GST_LIBCCD, fcl::GST_INDEP}) {
    for (const double gap : {0.0, 0.25}) {
      fcl::CollisionObjectd object(geometry,
                                   fcl::Transform3d(Eigen::Translation3d(0, 0, 0.5 + gap)));
      Query query;
      query.collision_request.gjk_solver_type = query.distance_request.gjk_solver_type = solver;
      world.collide(&object, &query, onCollide);
      world.distance(&object, &query, onDistance);
      if (query.collision.isCollision() != (gap == 0) ||
          std::abs(query.distance.min_distance - gap) > 1e-6) {
        std::cerr << "wrong answer at a gap of " << gap << " with solver " << solver << '\n';
        return false;
      }
    }
  }
  try {
    const fcl::CollisionObjectd object(geometry);
    fcl::ContinuousCollisionRequestd request;
    request.ccd_solver_type = fcl::CCDC_CONSERVATIVE_ADVANCEMENT;
    fcl::ContinuousCollisionResultd result;
    fcl::continuousCollide(&object, object.getTransform(), &cube, cube.getTransform(), request,
                           result);
  } catch (const std::invalid_argument&) {
    return true;
  }
  std::cerr << "conservative advancement was not refused\n";
  return false;
}

bool stockFclIgnoresUnknownGeometry() {
  const fcl::CollisionObjectd unknown(std::make_shared<Unknown>());
  fcl::CollisionResultd result;
  return fcl::collide(&unknown, &unknown, fcl::CollisionRequestd(), result) == 0;
}
