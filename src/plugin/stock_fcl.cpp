#include "plugin/stock_fcl.h"

#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/continuous_collision.h>
#include <fcl/narrowphase/distance.h>

namespace fcl_curves::detail {

std::size_t stockCollide(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                         const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                         const fcl::CollisionRequestd& request, fcl::CollisionResultd& result) {
  return fcl::collide(o1, tf1, o2, tf2, request, result);
}

double stockDistance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                     const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                     const fcl::DistanceRequestd& request, fcl::DistanceResultd& result) {
  return fcl::distance(o1, tf1, o2, tf2, request, result);
}

void stockAdvance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                  const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                  fcl::GJKSolverType solver) {
  const fcl::ContinuousCollisionRequestd request(1, 1e-4, fcl::CCDM_TRANS, solver,
                                                 fcl::CCDC_CONSERVATIVE_ADVANCEMENT);
  fcl::ContinuousCollisionResultd result;
  fcl::continuousCollide(o1, tf1, tf1, o2, tf2, tf2, request, result);
}

}  // namespace fcl_curves::detail
