#include "query/solid_mesh.h"

#include "obstacle/mesh_interior.h"
#include "search/stretch_goals.h"

namespace fcl_curves::detail {
namespace {

class InteriorTest {
 public:
  InteriorTest(const Pair& pair, const Target& target) : pair_(pair), target_(target) {}

  // The centre line at `t`, if it is inside at `probe`.
  std::optional<Candidate> inside(double t, double probe) const {
    const LazyInterior& interior = pair_.interior != nullptr ? *pair_.interior : own_;
    if (!interior.contains(pair_.obstacle, pair_.X_WO, pointAt(probe))) return std::nullopt;
    Candidate found;
    found.upper = -pair_.tube.radius;
    found.t = t;
    found.center = pointAt(t) - pair_.X_WO.translation();
    if (distortionOf(pair_.X_WO) <= kRigidDistortion) {
      found.center = pair_.X_WO.linear().transpose() * found.center;
    }
    found.normal = Eigen::Vector3d::UnitZ();
    found.subjects.obstacle = target_.obstacle;
    return found;
  }

 private:
  Eigen::Vector3d pointAt(double t) const {
    return pair_.X_WC * pair_.tube.curve->enclose({t, t}).start;
  }

  const Pair& pair_;
  const Target& target_;
  LazyInterior own_;
};

}  // namespace

// A curve that is outside at its start touches the surface before it is inside, and no place is
// deeper than that. Only a sweep needs more: between two crossings, one point speaks for all.
void searchMeshInterior(const Pair& pair, Goal& goal, const Target& target) {
  distortionOf(pair.X_WC);
  distortionOf(pair.X_WO);
  const InteriorTest test(pair, target);
  const Interval window = pair.tube.window;
  if (goal.order() != Order::kSweep) {
    if (!goal.wants(-pair.tube.radius, 0, window.lower)) return;
    if (const auto found = test.inside(window.lower, window.lower)) goal.take(*found);
    return;
  }

  Pair center_line = pair;
  center_line.tube.radius = 0;
  center_line.options.solid_meshes = false;
  StretchGoal crossings(0, goal.tolerance(), goal.budgetLeft());
  center_line.search(crossings, target);
  goal.countBounds(crossings.work());
  const auto cover = [&](Interval span) {
    const auto found = test.inside(span.lower, span.middle());
    const Bound bound{-pair.tube.radius, 0, span};
    if (found && !goal.covers(bound, {found->upper, *found})) goal.leave(bound);
  };
  const std::vector<Stretch> stretches = crossings.stretches();
  double from = window.lower;
  for (const Stretch& crossing : stretches) {
    if (from < crossing.span.lower) cover({from, crossing.span.lower});
    // During a crossing the centre line is within the tolerance of the surface, on either side.
    const Bound bound{-pair.tube.radius, 0, crossing.span};
    if (crossings.status() != Status::kDecided || !crossing.start) {
      goal.leave(bound);
    } else {
      Candidate start = *crossing.start;
      start.upper -= pair.tube.radius;
      goal.covers(bound, {goal.tolerance() - pair.tube.radius, start});
    }
    from = crossing.span.upper;
  }
  if (from < window.upper || stretches.empty()) cover({from, window.upper});
}

}  // namespace fcl_curves::detail
