#include "query/questions.h"

#include "curve/domain.h"
#include "math/require.h"
#include "search/goals.h"
#include "search/stretch_goals.h"

namespace fcl_curves::detail {
namespace {

void requireMarginAndTolerance(double margin, const QueryOptions& options) {
  requireNonNegative("fcl_curves", "the margin", margin);
  requireTolerance(options.tolerance);
}

}  // namespace

void requireTolerance(double tolerance) {
  requireNonNegative("fcl_curves", "the tolerance", tolerance);
}

Interval windowIn(Interval domain, const QueryOptions& options) {
  if (!options.window) return domain;
  try {
    return inDomain(domain, *options.window);
  } catch (const std::out_of_range&) {
    refuse("fcl_curves", "the window [" + toText(options.window->lower) + ", " +
                             toText(options.window->upper) + "] is not an interval within [" +
                             toText(domain.lower) + ", " + toText(domain.upper) + "]");
  }
}

Approach askClosest(const Situation& situation, const QueryOptions& options, double threshold) {
  requireTolerance(options.tolerance);
  ClosestGoal goal({options.tolerance, options.budget, options.signed_distance, threshold});
  situation.search(goal);
  Approach approach{goal.status(), goal.lower(), goal.upper(), std::nullopt, goal.work()};
  if (goal.found()) approach.witness = situation.witness(*goal.found());
  return approach;
}

Clearance askClearance(const Situation& situation, double margin, const QueryOptions& options) {
  requireMarginAndTolerance(margin, options);
  ViolationGoal goal(ViolationGoal::Which::kAny, margin, options.tolerance, options.budget);
  situation.search(goal);
  Clearance clearance{goal.verdict(), std::nullopt, goal.work()};
  if (clearance.verdict == Verdict::kViolation) {
    clearance.witness = situation.witness(*goal.found());
  }
  return clearance;
}

FirstViolation askFirstViolation(const Situation& situation, double margin,
                                 const QueryOptions& options) {
  requireMarginAndTolerance(margin, options);
  ViolationGoal goal(ViolationGoal::Which::kFirst, margin, options.tolerance, options.budget);
  situation.search(goal);
  FirstViolation first{goal.verdict(), std::min(goal.clearUntil(), situation.lastParameter()),
                       std::nullopt, goal.work()};
  if (first.verdict == Verdict::kViolation) first.witness = situation.witness(*goal.found());
  return first;
}

Violations askViolations(const Situation& situation, double margin, const QueryOptions& options) {
  requireMarginAndTolerance(margin, options);
  StretchGoal goal(margin, options.tolerance, options.budget);
  situation.search(goal);
  Violations violations{goal.verdict(), goal.status(), {}, goal.work()};
  for (const Stretch& stretch : goal.stretches()) {
    violations.stretches.push_back({stretch.span, std::nullopt});
    if (stretch.start) violations.stretches.back().witness = situation.witness(*stretch.start);
  }
  return violations;
}

}  // namespace fcl_curves::detail
