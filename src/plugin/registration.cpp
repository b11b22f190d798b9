#include "plugin/registration.h"

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <string>

#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/curves/bezier.h"
#include "obstacle/stock_fcl.h"
#include "plugin/dispatch_tables.h"
#include "plugin/table_entries.h"

namespace fcl_curves::detail {
namespace {

constexpr std::array kSolvers{fcl::GST_LIBCCD, fcl::GST_INDEP};

Once registration;
std::atomic<bool> tables_filled{false};

[[noreturn]] void fail(const std::string& cause) {
  throw std::runtime_error(
      "CurveGeometry: cannot register with FCL: " + cause +
      ". Link one copy each of fcl_curves and of FCL 0.7, or set "
      "GeometryOptions::register_with_fcl = false and call fcl_curves::collide and "
      "fcl_curves::distance in place of FCL's");
}

template <typename Function>
void fill(const std::vector<DispatchTable*>& tables, Function* function) {
  for (DispatchTable* const table : tables) {
    for (std::size_t type = 0; type < fcl::NODE_COUNT; ++type) {
      (*table)[fcl::BV_UNKNOWN][type] = (*table)[type][fcl::BV_UNKNOWN] =
          reinterpret_cast<void (*)()>(function);
    }
  }
}

// A hover at the origin and a unit ball, through FCL's public calls.
bool fclSeesCurves() {
  GeometryOptions options;
  options.register_with_fcl = false;
  const CurveGeometry curve(std::make_shared<Bezier>(std::vector{Eigen::Vector3d(0, 0, 0)}), 0,
                            options);
  const fcl::Sphered ball(1);
  const fcl::Transform3d here = fcl::Transform3d::Identity();
  const fcl::Transform3d away(Eigen::Translation3d(3, 0, 0));
  const std::array<const fcl::CollisionGeometryd*, 2> both{&curve, &ball};
  for (const fcl::GJKSolverType solver : kSolvers) {
    for (const int first : {0, 1}) {
      fcl::CollisionRequestd collision_request;
      fcl::DistanceRequestd distance_request;
      collision_request.gjk_solver_type = distance_request.gjk_solver_type = solver;
      fcl::CollisionResultd collision;
      fcl::DistanceResultd distance;
      stockCollide(both[first], here, both[1 - first], here, collision_request, collision);
      stockDistance(both[first], here, both[1 - first], away, distance_request, distance);
      if (!collision.isCollision() || !(std::abs(distance.min_distance - 2) < 1e-3)) return false;
    }
  }
  return true;
}

void registerNow() {
  // Each table is built by the first query that needs it.
  const fcl::Sphered ball(1);
  const fcl::Transform3d here = fcl::Transform3d::Identity();
  const fcl::Transform3d away(Eigen::Translation3d(3, 0, 0));
  for (const fcl::GJKSolverType solver : kSolvers) {
    fcl::CollisionRequestd collision_request;
    fcl::DistanceRequestd distance_request;
    collision_request.gjk_solver_type = distance_request.gjk_solver_type = solver;
    fcl::CollisionResultd collision;
    fcl::DistanceResultd distance;
    stockCollide(&ball, here, &ball, away, collision_request, collision);
    stockDistance(&ball, here, &ball, away, distance_request, distance);
    stockAdvance(&ball, here, &ball, away, solver);
  }

  // A program that instantiates one of FCL's templates may replace libfcl's instance, table and
  // all. A static libfcl has its tables in the program too.
  DispatchTables tables = findDispatchTables(Modules::kLibfcl);
  if (std::min({tables.collision.size(), tables.distance.size(), tables.advancement.size()}) <
      kSolvers.size()) {
    tables = findDispatchTables(Modules::kAll);
  }
  if (tables.advancement.size() < kSolvers.size()) {
    fail("FCL's dispatch tables were not found as version 0.7 has them");
  }
  fill(tables.collision, collideEntry);
  fill(tables.distance, distanceEntry);
  fill(tables.advancement, advancementEntry);
  tables_filled = true;
  if (fclSeesCurves()) return;

  tables_filled = false;
  for (const auto* list : {&tables.collision, &tables.distance, &tables.advancement}) {
    fill<void()>(*list, nullptr);
  }
  fail("fcl::collide and fcl::distance do not use the tables that were found");
}

}  // namespace

void registerWithFcl() { registration.run(registerNow); }

// Declared in fcl_curves/own_tables.h, which is too slow to include. FCL's own calls may be using
// these very tables, so registration comes first, while it can still recognise them.
void registerInTables(void* collision_matrix, void* distance_matrix) {
  registerWithFcl();
  fill({static_cast<DispatchTable*>(collision_matrix)}, collideEntry);
  fill({static_cast<DispatchTable*>(distance_matrix)}, distanceEntry);
}

bool isRegistered() { return tables_filled.load(std::memory_order_acquire); }

}  // namespace fcl_curves::detail
