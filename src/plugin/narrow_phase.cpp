#include "fcl_curves/narrow_phase.h"

#include "math/require.h"
#include "obstacle/stock_fcl.h"
#include "plugin/body_call.h"
#include "plugin/curve_call.h"
#include "search/goals.h"

namespace fcl_curves {
namespace detail {

CurveCall::CurveCall(const CurveGeometry& geometry, const fcl::Transform3d& X_WC,
                     const fcl::CollisionGeometryd& obstacle, const fcl::Transform3d& X_WO,
                     bool is_second, fcl::GJKSolverType solver)
    : curve(geometry),
      pair{wholeTube(geometry),
           X_WC,
           {geometry.options().unknown_space, geometry.options().solid_meshes,
            geometry.options().shortcuts, solver},
           obstacle,
           X_WO},
      swapped(is_second),
      budget(geometry.options().budget) {
  if (const CurveGeometry* const other = asCurve(&obstacle)) {
    budget = std::min(budget, other->options().budget);
  }
}

std::optional<CurveCall> CurveCall::from(const fcl::CollisionGeometryd* o1,
                                         const fcl::Transform3d& tf1,
                                         const fcl::CollisionGeometryd* o2,
                                         const fcl::Transform3d& tf2, fcl::GJKSolverType solver) {
  if (o1 == nullptr || o2 == nullptr) refuse("fcl_curves", "a geometry is null");
  if (const CurveGeometry* const first = asCurve(o1)) {
    return std::make_optional<CurveCall>(*first, tf1, *o2, tf2, false, solver);
  }
  if (const CurveGeometry* const second = asCurve(o2)) {
    return std::make_optional<CurveCall>(*second, tf2, *o1, tf1, true, solver);
  }
  return std::nullopt;
}

Witness CurveCall::blindWitness(double t) const {
  Witness witness;
  witness.t = t;
  witness.point = witness.other_point = pair.X_WC * pair.tube.curve->enclose({t, t}).start;
  return witness;
}

double CurveCall::distance(const fcl::DistanceRequestd& request,
                           fcl::DistanceResultd& result) const {
  checkRequest(request, result);
  ClosestGoal goal({request.distance_tolerance, budget, request.enable_signed_distance,
                    result.min_distance, request.abs_err, request.rel_err});
  pair.search(goal);
  if (goal.lower() < result.min_distance) {
    const Witness witness =
        goal.found() ? pair.witness(*goal.found()) : blindWitness(pair.tube.window.lower);
    storeDistance(goal.lower(), witness, parties(), result);
  }
  return result.min_distance;
}

namespace {

const fcl::CollisionObjectd& nonNull(const fcl::CollisionObjectd* object) {
  if (object == nullptr) refuse("fcl_curves", "an object is null");
  return *object;
}

}  // namespace
}  // namespace detail

using detail::BodyCall;
using detail::CurveCall;
using detail::nonNull;

std::size_t collide(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                    const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                    const fcl::CollisionRequestd& request, fcl::CollisionResultd& result) {
  if (const auto body = BodyCall::from(o1, tf1, o2, tf2)) return body->collide(request, result);
  const auto call = CurveCall::from(o1, tf1, o2, tf2, request.gjk_solver_type);
  return call ? call->collide(request, result)
              : detail::stockCollide(o1, tf1, o2, tf2, request, result);
}

std::size_t collide(const fcl::CollisionObjectd* o1, const fcl::CollisionObjectd* o2,
                    const fcl::CollisionRequestd& request, fcl::CollisionResultd& result) {
  return fcl_curves::collide(nonNull(o1).collisionGeometry().get(), nonNull(o1).getTransform(),
                             nonNull(o2).collisionGeometry().get(), nonNull(o2).getTransform(),
                             request, result);
}

double distance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                const fcl::DistanceRequestd& request, fcl::DistanceResultd& result) {
  if (const auto body = BodyCall::from(o1, tf1, o2, tf2)) return body->distance(request, result);
  const auto call = CurveCall::from(o1, tf1, o2, tf2, request.gjk_solver_type);
  return call ? call->distance(request, result)
              : detail::stockDistance(o1, tf1, o2, tf2, request, result);
}

double distance(const fcl::CollisionObjectd* o1, const fcl::CollisionObjectd* o2,
                const fcl::DistanceRequestd& request, fcl::DistanceResultd& result) {
  return fcl_curves::distance(nonNull(o1).collisionGeometry().get(), nonNull(o1).getTransform(),
                              nonNull(o2).collisionGeometry().get(), nonNull(o2).getTransform(),
                              request, result);
}

bool isSeparated(const fcl::CollisionObjectd& o1, const fcl::CollisionObjectd& o2, double margin) {
  detail::requireNonNegative("isSeparated", "the margin", margin);
  const auto body = BodyCall::from(o1.collisionGeometry().get(), o1.getTransform(),
                                   o2.collisionGeometry().get(), o2.getTransform());
  if (body) return body->isSeparated(margin);
  const auto call =
      CurveCall::from(o1.collisionGeometry().get(), o1.getTransform(), o2.collisionGeometry().get(),
                      o2.getTransform(), fcl::GST_LIBCCD);
  if (!call) detail::refuse("isSeparated", "neither object holds a CurveGeometry or a SweptBody");
  detail::ViolationGoal goal(detail::ViolationGoal::Which::kAny, margin, 0, call->budget);
  call->pair.search(goal);
  return goal.verdict() == Verdict::kClear;
}

}  // namespace fcl_curves
