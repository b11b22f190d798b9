// fcl::collide and fcl::distance for a swept body.

#include "plugin/body_call.h"

#include "math/require.h"
#include "plugin/borrowed_object.h"
#include "plugin/requests.h"
#include "query/body_query.h"
#include "search/goals.h"

namespace fcl_curves::detail {
namespace {

// The call's obstacle as a world of one object.
class LoneObstacleQuery {
 public:
  LoneObstacleQuery(const BodyCall& call, double tolerance, bool is_signed = false)
      : object_(call.obstacle, call.X_WO),
        obstacles_(object_),
        query_(call.body, call.X_WM, obstacles_,
               {tolerance, std::nullopt, call.body.options().budget, std::nullopt, is_signed}) {}

  const BodyQuery* operator->() const { return &query_; }

 private:
  BorrowedObject object_;
  Obstacles obstacles_;
  BodyQuery query_;
};

// The body's origin at the start, for a search that ended before it saw the obstacle.
Witness witnessAtStart(const BodyCall& call) {
  Witness witness;
  witness.t = call.body.motion().domain().lower;
  witness.point = witness.other_point = call.X_WM * call.body.motion().path()->point(witness.t);
  return witness;
}

}  // namespace

std::optional<BodyCall> BodyCall::from(const fcl::CollisionGeometryd* o1,
                                       const fcl::Transform3d& tf1,
                                       const fcl::CollisionGeometryd* o2,
                                       const fcl::Transform3d& tf2) {
  if (o1 == nullptr || o2 == nullptr) refuse("fcl_curves", "a geometry is null");
  if (const SweptBody* const first = asSweptBody(o1)) return BodyCall{*first, tf1, *o2, tf2, false};
  if (const SweptBody* const second = asSweptBody(o2))
    return BodyCall{*second, tf2, *o1, tf1, true};
  return std::nullopt;
}

// The cost source is the box around the body's ball at the time of the contact.
std::size_t BodyCall::collide(const fcl::CollisionRequestd& request,
                              fcl::CollisionResultd& result) const {
  const Wanted wanted = wantedBy(request, result, body, obstacle, body.options().unknown_space);
  if (wanted.contacts == 0 && !wanted.cost) return result.numContacts();
  const Clearance found = LoneObstacleQuery(*this, request.gjk_tolerance)->clearance(0);
  if (found.verdict == Verdict::kClear) return result.numContacts();
  const Witness witness = found.witness ? *found.witness : witnessAtStart(*this);
  if (wanted.contacts > 0) result.addContact(contactAt(witness, 0, {body, obstacle, swapped}));
  if (wanted.cost) {
    const Eigen::Vector3d origin = X_WM * body.motion().path()->point(witness.t);
    const Eigen::Vector3d half = Eigen::Vector3d::Constant(reachOf(body.body()));
    result.addCostSource({origin - half, origin + half, body.cost_density * obstacle.cost_density},
                         request.num_max_cost_sources);
  }
  return result.numContacts();
}

double BodyCall::distance(const fcl::DistanceRequestd& request,
                          fcl::DistanceResultd& result) const {
  checkRequest(request, result);
  const LoneObstacleQuery query(*this, request.distance_tolerance, request.enable_signed_distance);
  const RobotSearch search = query->whole();
  ClosestGoal goal({query->tolerance(), body.options().budget, false, result.min_distance,
                    request.abs_err, request.rel_err});
  search.search(goal);
  if (goal.lower() < result.min_distance) {
    const Witness witness =
        goal.found() != nullptr ? search.witness(*goal.found()) : witnessAtStart(*this);
    storeDistance(goal.lower(), witness, {body, obstacle, swapped}, result);
  }
  return result.min_distance;
}

bool BodyCall::isSeparated(double margin) const {
  return LoneObstacleQuery(*this, 0)->clearance(margin).verdict == Verdict::kClear;
}

}  // namespace fcl_curves::detail
