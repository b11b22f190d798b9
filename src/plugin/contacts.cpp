// fcl::collide for a curve: contacts and cost sources.

#include <algorithm>
#include <limits>

#include "plugin/curve_call.h"
#include "query/bounding_box.h"
#include "search/goals.h"
#include "search/stretch_goals.h"

namespace fcl_curves::detail {
namespace {

fcl::Contactd makeContact(const CurveCall& call, const Candidate& candidate) {
  return contactAt(call.pair.witness(candidate),
                   std::max(-candidate.upper, candidate.rounding_error), call.parties());
}

// The deepest place of each stretch, for as long as the budget lasts; after that, its start.
std::vector<Candidate> deepestPlaces(const CurveCall& call, const std::vector<Stretch>& stretches,
                                     double tolerance, std::size_t budget) {
  std::vector<Candidate> places;
  for (const Stretch& stretch : stretches) {
    Pair pair = call.pair;
    pair.tube.window = stretch.span;
    ClosestGoal goal({tolerance, budget, true});
    if (budget > 0) pair.search(goal, {0, &stretch.start->part});
    budget -= std::min(budget, goal.work());
    places.push_back(goal.upper() < stretch.start->upper ? *goal.found() : *stretch.start);
  }
  return places;
}

// As in FCL: where the boxes of the two overlap, at the product of their densities.
fcl::CostSourced makeCostSource(const CurveCall& call, Interval span, const Part* part) {
  const Pair& pair = call.pair;
  fcl::AABBd box = boundingBox(*pair.tube.curve, span, pair.X_WC);
  box.expand(Eigen::Vector3d::Constant(pair.tube.radius));
  if (const auto other = part != nullptr ? pair.boxOf(*part) : std::nullopt) {
    box.min_ = box.min_.cwiseMax(other->min()).cwiseMin(box.max_);
    box.max_ = box.max_.cwiseMin(other->max()).cwiseMax(box.min_);
  }
  return {box, call.curve.cost_density * pair.obstacle.cost_density};
}

// Whether anything touches: all that the default request asks.
void collideOnce(const CurveCall& call, double tolerance, fcl::CollisionResultd& result) {
  ViolationGoal goal(ViolationGoal::Which::kAny, 0, tolerance, call.budget);
  call.pair.search(goal);
  if (goal.found()) {
    result.addContact(makeContact(call, *goal.found()));
  } else if (goal.verdict() != Verdict::kClear) {
    result.addContact(contactAt(call.blindWitness(goal.clearUntil()), 0, call.parties()));
  }
}

void collideInFull(const CurveCall& call, std::size_t room, const fcl::CollisionRequestd& request,
                   fcl::CollisionResultd& result) {
  // Of several contacts with one shape, FCL keeps the deepest.
  const bool all = request.enable_cost || (request.enable_contact && !isTree(call.pair.obstacle));
  TouchGoal goal(all ? std::numeric_limits<std::size_t>::max() : room, request.gjk_tolerance,
                 call.budget);
  call.pair.search(goal);

  const std::size_t left = call.budget - std::min(call.budget, goal.work());
  std::vector<Candidate> places = deepestPlaces(call, goal.stretches(), request.gjk_tolerance,
                                                request.enable_contact && room > 0 ? left : 0);
  std::stable_sort(places.begin(), places.end(),
                   [](const Candidate& a, const Candidate& b) { return a.upper < b.upper; });
  for (std::size_t i = 0; i < std::min(room, places.size()); ++i) {
    result.addContact(makeContact(call, places[i]));
  }
  if (goal.undecided() && places.size() < room) {
    result.addContact(contactAt(call.blindWitness(goal.undecided()->lower), 0, call.parties()));
  }

  if (!request.enable_cost) return;
  for (const Stretch& stretch : goal.stretches()) {
    result.addCostSource(makeCostSource(call, stretch.span, &stretch.start->part),
                         request.num_max_cost_sources);
  }
  if (goal.undecided()) {
    result.addCostSource(makeCostSource(call, call.pair.tube.window, nullptr),
                         request.num_max_cost_sources);
  }
}

}  // namespace

std::size_t CurveCall::collide(const fcl::CollisionRequestd& request,
                               fcl::CollisionResultd& result) const {
  const auto [room, costly] =
      wantedBy(request, result, curve, pair.obstacle, pair.options.unknown_space);
  if (room == 1 && !request.enable_contact && !request.enable_cost) {
    collideOnce(*this, request.gjk_tolerance, result);
  } else if (room > 0 || costly) {
    collideInFull(*this, room, request, result);
  }
  return result.numContacts();
}

}  // namespace fcl_curves::detail
