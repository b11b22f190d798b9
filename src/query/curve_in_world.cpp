#include "query/curve_in_world.h"

#include <algorithm>

#include <boost/container/small_vector.hpp>

#include "fcl_curves/queries.h"
#include "math/require.h"
#include "query/body_query.h"
#include "search/frame_change.h"

namespace fcl_curves {
namespace detail {

CurveInWorld::CurveInWorld(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                           const QueryOptions& options)
    : curve_(curve),
      obstacles_(obstacles),
      world_(WorldSnapshot::of(obstacles)),
      is_signed_(options.signed_distance) {
  const CurveGeometry& geometry = requireCurve(curve);
  tube_ = wholeTube(geometry);
  tube_.window = windowIn(tube_.window, options);
  const GeometryOptions& usual = geometry.options();
  options_ = {options.unknown_space.value_or(usual.unknown_space),
              options.solid_meshes.value_or(usual.solid_meshes),
              options.shortcuts.value_or(usual.shortcuts), options.gjk_solver_type};
  distortionOf(curve.getTransform());
}

Pair CurveInWorld::pairWith(int obstacle) const {
  if (world_ != nullptr) {
    const WorldObject& object = *world_->object(obstacle);
    return {tube_,       curve_.getTransform(),
            options_,    is_signed_ ? withOriginalDepths(*object.geometry) : *object.geometry,
            object.pose, &object.interior};
  }
  const fcl::CollisionObjectd& object = *obstacles_.objects()[obstacle];
  if (!object.collisionGeometry()) refuse("Obstacles", "an object has no geometry");
  return {tube_, curve_.getTransform(), options_, *object.collisionGeometry(),
          object.getTransform()};
}

void CurveInWorld::search(Goal& goal) const {
  if (world_ == nullptr) return searchList(goal);
  const bool has_tree = !world_->tree().nodes().empty();
  for (const int id : world_->outside()) {
    goal.holdBackBudget(has_tree || id != world_->outside().back());
    search(id, goal);
    if (goal.isAnswered()) return;
  }
  goal.holdBackBudget(false);
  // A lone object needs no tree.
  if (world_->tree().nodes().size() == 1) return search(world_->tree().nodes()[0].first, goal);
  const FrameChange to_world(curve_.getTransform(), fcl::Transform3d::Identity());
  searchWorldTree(tube_, to_world, world_->tree(), *this, goal);
}

void CurveInWorld::search(int id, Goal& goal) const {
  const WorldObject* const object = world_->object(id);
  if (object == nullptr || obstacles_.allows(curve_, *object->original)) return;
  pairWith(id).search(goal, {id});
}

// The objects' cached boxes only choose the order. They may be stale, so they rule nothing out; a
// far object costs one bound.
void CurveInWorld::searchList(Goal& goal) const {
  const auto& objects = obstacles_.objects();
  boost::container::small_vector<std::pair<double, int>, 16> order;
  const fcl::AABBd& own = curve_.getAABB();
  for (int i = 0; i < static_cast<int>(objects.size()); ++i) {
    if (obstacles_.allows(curve_, *objects[i])) continue;
    const fcl::AABBd& box = objects[i]->getAABB();
    const double gap2 =
        (box.min_ - own.max_).cwiseMax(own.min_ - box.max_).cwiseMax(0.0).squaredNorm();
    order.emplace_back(gap2 > 0 ? gap2 : 0, i);
  }
  const auto nearest = static_cast<std::ptrdiff_t>(std::min<std::size_t>(order.size(), 32));
  std::partial_sort(order.begin(), order.begin() + nearest, order.end());
  for (const auto& [gap2, index] : order) {
    if (goal.isAnswered()) return;
    goal.holdBackBudget(index != order.back().second);
    pairWith(index).search(goal, {index});
  }
}

Witness CurveInWorld::witness(const Candidate& candidate) const {
  const int obstacle = candidate.subjects.obstacle;
  Witness witness = pairWith(obstacle).witness(candidate);
  witness.object =
      world_ != nullptr ? world_->object(obstacle)->original : obstacles_.objects()[obstacle];
  return witness;
}

namespace {

bool holdsBody(const fcl::CollisionObjectd& object) {
  return asSweptBody(object.collisionGeometry().get()) != nullptr;
}

}  // namespace
}  // namespace detail

Approach closestApproach(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         const QueryOptions& options) {
  if (detail::holdsBody(curve)) return detail::BodyQuery(curve, obstacles, options).closest();
  return detail::askClosest(detail::CurveInWorld(curve, obstacles, options), options);
}

Clearance checkClearance(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         double margin, const QueryOptions& options) {
  if (detail::holdsBody(curve))
    return detail::BodyQuery(curve, obstacles, options).clearance(margin);
  return detail::askClearance(detail::CurveInWorld(curve, obstacles, options), margin, options);
}

FirstViolation firstViolation(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                              double margin, const QueryOptions& options) {
  if (detail::holdsBody(curve)) return detail::BodyQuery(curve, obstacles, options).first(margin);
  return detail::askFirstViolation(detail::CurveInWorld(curve, obstacles, options), margin,
                                   options);
}

Violations allViolations(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         double margin, const QueryOptions& options) {
  if (detail::holdsBody(curve))
    return detail::BodyQuery(curve, obstacles, options).violations(margin);
  return detail::askViolations(detail::CurveInWorld(curve, obstacles, options), margin, options);
}

}  // namespace fcl_curves
