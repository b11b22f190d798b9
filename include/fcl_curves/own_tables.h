#pragma once

#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

// For code that has dispatch tables of its own, because it calls the overloads of fcl::collide and
// fcl::distance that take a solver, or links a static libfcl beside the shared one. Like those
// overloads, this header is slow to compile.

namespace fcl_curves {
namespace detail {

/// Fills the entries for curves in one of each of FCL's tables, and registers with libfcl.
void registerInTables(void* collision_matrix, void* distance_matrix);

}  // namespace detail

/// Teaches the tables of the calling program or library about curves. Call it once in each, before
/// any thread queries a curve there. It throws as the first CurveGeometry does.
///
/// It is static so that each library gets its own, which names that library's tables.
static inline void registerOwnTables() {
  using Libccd = fcl::detail::GJKSolver_libccd<double>;
  using Indep = fcl::detail::GJKSolver_indep<double>;
  detail::registerInTables(&fcl::getCollisionFunctionLookTable<Libccd>().collision_matrix,
                           &fcl::getDistanceFunctionLookTable<Libccd>().distance_matrix);
  detail::registerInTables(&fcl::getCollisionFunctionLookTable<Indep>().collision_matrix,
                           &fcl::getDistanceFunctionLookTable<Indep>().distance_matrix);
}

}  // namespace fcl_curves
