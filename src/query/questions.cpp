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

const Candidate* violationOf(const ViolationGoal& goal) {
  return goal.verdict() == Verdict::kViolation ? goal.found() : nullptr;
}

template <typename Result>
Answer<Result> answer(const Result& result, const Searchable& subject, const Candidate* found) {
  Answer<Result> full{result};
  if (found != nullptr) {
    full.witness = subject.witness(*found);
    full.subjects = found->subjects;
  }
  return full;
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

Answer<Approach> askClosest(const Searchable& subject, const QueryOptions& options,
                            double threshold) {
  requireTolerance(options.tolerance);
  ClosestGoal goal({options.tolerance, options.budget, options.signed_distance, threshold});
  subject.search(goal);
  return answer(Approach{goal.status(), goal.lower(), goal.upper(), std::nullopt, goal.work()},
                subject, goal.found());
}

Answer<Clearance> askClearance(const Searchable& subject, double margin,
                               const QueryOptions& options) {
  requireMarginAndTolerance(margin, options);
  ViolationGoal goal(ViolationGoal::Which::kAny, margin, options.tolerance, options.budget);
  subject.search(goal);
  return answer(Clearance{goal.verdict(), std::nullopt, goal.work()}, subject, violationOf(goal));
}

Answer<FirstViolation> askFirstViolation(const Searchable& subject, double margin,
                                         const QueryOptions& options) {
  requireMarginAndTolerance(margin, options);
  ViolationGoal goal(ViolationGoal::Which::kFirst, margin, options.tolerance, options.budget);
  subject.search(goal);
  const double t = std::min(goal.clearUntil(), subject.lastParameter());
  return answer(FirstViolation{goal.verdict(), t, std::nullopt, goal.work()}, subject,
                violationOf(goal));
}

Violations askViolations(const Searchable& subject, double margin, const QueryOptions& options) {
  requireMarginAndTolerance(margin, options);
  StretchGoal goal(margin, options.tolerance, options.budget);
  subject.search(goal);
  Violations violations{goal.verdict(), goal.status(), {}, goal.work()};
  for (const Stretch& stretch : goal.stretches()) {
    violations.stretches.push_back({stretch.span, std::nullopt});
    if (stretch.start) violations.stretches.back().witness = subject.witness(*stretch.start);
  }
  return violations;
}

}  // namespace fcl_curves::detail
