#include "query/curve_in_world.h"

#include <algorithm>

#include <fcl/broadphase/broadphase_collision_manager.h>
#include <boost/container/small_vector.hpp>

#include "fcl_curves/queries.h"
#include "math/require.h"
#include "search/frame_change.h"

namespace fcl_curves {
namespace detail {

CurveInWorld::CurveInWorld(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                           const QueryOptions& options)
    : curve_(curve), obstacles_(obstacles) {
  const CurveGeometry& geometry = requireCurve(curve);
  tube_ = wholeTube(geometry);
  tube_.window = windowIn(tube_.window, options);
  unknown_space_ = options.unknown_space.value_or(geometry.options().unknown_space);
  distortionOf(curve.getTransform());
}

Pair CurveInWorld::pairWith(const fcl::CollisionObjectd& obstacle) const {
  if (!obstacle.collisionGeometry()) refuse("Obstacles", "an object has no geometry");
  return {tube_, curve_.getTransform(), unknown_space_, *obstacle.collisionGeometry(),
          obstacle.getTransform()};
}

// The objects' cached boxes only choose the order. They may be stale, so they rule nothing out; a
// far object costs one bound.
void CurveInWorld::search(Goal& goal) const {
  const auto& objects = obstacles_.objects();
  boost::container::small_vector<std::pair<double, std::size_t>, 16> order;
  const fcl::AABBd& own = curve_.getAABB();
  for (std::size_t i = 0; i < objects.size(); ++i) {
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
    goal.aimAt(index, index == order.back().second);
    pairWith(*objects[index]).search(goal);
  }
}

Witness CurveInWorld::witness(const Sighting& sighting) const {
  const fcl::CollisionObjectd* const object = obstacles_.objects()[sighting.target];
  Witness witness = pairWith(*object).witness(sighting);
  witness.object = object;
  return witness;
}

}  // namespace detail

Obstacles::Obstacles(const fcl::CollisionObjectd& object, Allowed allowed)
    : objects_{&object}, allowed_(std::move(allowed)) {}

Obstacles::Obstacles(std::vector<const fcl::CollisionObjectd*> objects, Allowed allowed)
    : objects_(std::move(objects)), allowed_(std::move(allowed)) {
  const auto null = std::find(objects_.begin(), objects_.end(), nullptr);
  if (null != objects_.end()) {
    detail::refuse("Obstacles", "object " + std::to_string(null - objects_.begin()) + " is null");
  }
}

Obstacles::Obstacles(const fcl::BroadPhaseCollisionManager<double>& manager, Allowed allowed)
    : allowed_(std::move(allowed)) {
  std::vector<fcl::CollisionObjectd*> objects;
  manager.getObjects(objects);
  objects_.assign(objects.begin(), objects.end());
}

Approach closestApproach(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         const QueryOptions& options) {
  return detail::askClosest(detail::CurveInWorld(curve, obstacles, options), options);
}

Clearance checkClearance(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         double margin, const QueryOptions& options) {
  return detail::askClearance(detail::CurveInWorld(curve, obstacles, options), margin, options);
}

FirstViolation firstViolation(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                              double margin, const QueryOptions& options) {
  return detail::askFirstViolation(detail::CurveInWorld(curve, obstacles, options), margin,
                                   options);
}

Violations allViolations(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         double margin, const QueryOptions& options) {
  return detail::askViolations(detail::CurveInWorld(curve, obstacles, options), margin, options);
}

}  // namespace fcl_curves
