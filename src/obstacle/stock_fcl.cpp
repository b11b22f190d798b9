#include "obstacle/stock_fcl.h"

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

std::optional<Eigen::Vector3d> stockNearest(const fcl::CollisionGeometryd& shape,
                                            const Eigen::Vector3d& p, fcl::GJKSolverType solver) {
  const fcl::Sphered point(0);
  fcl::DistanceRequestd request(true);
  request.gjk_solver_type = solver;
  // libccd's tolerance is a length, and that of FCL's own solver a share of the distance.
  request.distance_tolerance = 1e-14 * (solver == fcl::GST_LIBCCD ? p.norm() : 1);
  fcl::DistanceResultd result;
  result.nearest_points[0] = result.nearest_points[1] = p;
  fcl::distance(&point, fcl::Transform3d(Eigen::Translation3d(p)), &shape,
                fcl::Transform3d::Identity(), request, result);
  const Eigen::Vector3d& nearest = result.nearest_points[1];
  if (!(result.min_distance > 0 && nearest.allFinite())) return std::nullopt;
  return nearest;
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
