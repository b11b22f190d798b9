#include "search/stretch_goals.h"

#include <algorithm>

namespace fcl_curves::detail {

StretchGoal::StretchGoal(double margin, double tolerance, std::size_t budget)
    : Goal(tolerance, budget) {
  level_ = cutoff_ = margin;
  in_order_ = surveys_ = true;
}

bool StretchGoal::covers(const Bound& bound, const Survey& survey) {
  Stretch* open = stretches_.empty() ? nullptr : &stretches_.back();
  if (open != nullptr &&
      !(open->start && open->start->target == target_ && bound.span.lower <= open->span.upper)) {
    open = nullptr;
  }
  if (open != nullptr && bound.span.upper <= open->span.upper) return true;
  const double excess = survey.ceiling - level_;
  if (!(excess <= std::max(tolerance_, kNoiseFactor * bound.noise))) return false;
  if (!isResolved(excess)) {
    leave(bound);
  } else if (open != nullptr) {
    open->span.upper = bound.span.upper;
  } else {
    stretches_.push_back({bound.span, stamped(survey.start)});
    violated_ = true;
  }
  return true;
}

void StretchGoal::leave(const Bound& bound) {
  stretches_.push_back({bound.span, std::nullopt});
  complete_ = false;
}

std::vector<Stretch> StretchGoal::stretches() const {
  std::vector<Stretch> sorted = stretches_;
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const Stretch& a, const Stretch& b) { return a.span.lower < b.span.lower; });
  std::vector<Stretch> merged;
  for (const Stretch& stretch : sorted) {
    if (merged.empty() || stretch.span.lower > merged.back().span.upper) {
      merged.push_back(stretch);
    } else {
      merged.back().span.upper = std::max(merged.back().span.upper, stretch.span.upper);
    }
  }
  return merged;
}

Verdict StretchGoal::verdict() const {
  if (violated_) return Verdict::kViolation;
  return complete_ ? Verdict::kClear : Verdict::kUndecided;
}

TouchGoal::TouchGoal(std::size_t limit, double tolerance, std::size_t budget)
    : Goal(tolerance, budget), limit_(limit) {
  level_ = cutoff_ = 0.5 * tolerance;
  in_order_ = surveys_ = true;
}

bool TouchGoal::covers(const Bound& bound, const Survey& survey) {
  const bool full = stretches_.size() >= limit_;
  if (full && bound.span.lower > reached_) return answered_ = true;
  if (survey.ceiling == kInfinity) return false;

  const auto latest = latest_.find(survey.start.part.code);
  const bool continues =
      latest != latest_.end() && bound.span.lower <= stretches_[latest->second].span.upper;
  const double rounding = kNoiseFactor * bound.noise;
  if (continues) {
    Interval& span = stretches_[latest->second].span;
    if (bound.span.upper <= span.upper) return true;
    if (survey.ceiling > std::max(tolerance_, level_ + rounding)) return false;
    span.upper = bound.span.upper;
  } else {
    if (full || bound.lower > 0) return true;
    if (survey.ceiling > std::max(0.25 * tolerance_, rounding)) return false;
    latest_[survey.start.part.code] = stretches_.size();
    stretches_.push_back({bound.span, survey.start});
    // Even with no tolerance, rounding must not end the stretch.
    level_ = cutoff_ = std::max(level_, 2 * rounding);
  }
  reached_ = std::max(reached_, bound.span.upper);
  return true;
}

void TouchGoal::leave(const Bound& bound) {
  if (bound.lower <= 0 && !undecided_) undecided_ = bound.span;
}

}  // namespace fcl_curves::detail
