// Calls the overloads of FCL's functions that take a solver, which gives the program or library
// that holds this file dispatch tables of its own.

#include "solver_calls.h"

#include <fcl/geometry/shape/box.h>

#include "fcl_curves/own_tables.h"

namespace {

template <typename Solver>
bool answers(const fcl::CollisionGeometryd& geometry, double gap) {
  const Solver solver;
  const fcl::Boxd box(1, 1, 1);
  const fcl::Transform3d here = fcl::Transform3d::Identity();
  const fcl::Transform3d away(Eigen::Translation3d(0, 0, 3));
  fcl::CollisionResultd collision;
  fcl::DistanceResultd distance;
  fcl::collide(&geometry, here, &box, here, &solver, fcl::CollisionRequestd(), collision);
  fcl::distance(&box, away, &geometry, here, &solver, fcl::DistanceRequestd(), distance);
  return collision.isCollision() && std::abs(distance.min_distance - gap) < 1e-5;
}

}  // namespace

bool solverCallsAnswer(const fcl::CollisionGeometryd& geometry, double gap) {
  return answers<fcl::detail::GJKSolver_libccd<double>>(geometry, gap) &&
         answers<fcl::detail::GJKSolver_indep<double>>(geometry, gap);
}

void registerSolverCalls() { fcl_curves::registerOwnTables(); }
