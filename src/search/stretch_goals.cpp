#include "search/stretch_goals.h"

#include <algorithm>

namespace fcl_curves::detail {
namespace {

Thresholds sweepUpTo(double clearance, bool is_answered = false) {
  Thresholds thresholds;
  thresholds.prune_above = thresholds.cutoff = clearance;
  thresholds.is_answered = is_answered;
  return thresholds;
}

}  // namespace

StretchGoal::StretchGoal(double margin, double tolerance, std::size_t budget)
    : Goal(Order::kSweep, tolerance, budget), margin_(margin) {
  steer(sweepUpTo(margin));
}

bool StretchGoal::covers(const Bound& bound, const Ceiling& ceiling) {
  Stretch* open = stretches_.empty() ? nullptr : &stretches_.back();
  if (open != nullptr && !(open->start && open->span.lower <= bound.span.lower &&
                           bound.span.lower <= open->span.upper)) {
    open = nullptr;
  }
  if (open != nullptr && bound.span.upper <= open->span.upper) return true;
  const double excess = ceiling.upper - margin_;
  if (!(excess <= std::max(tolerance(), kRoundingFactor * bound.rounding_error))) return false;
  if (!isResolved(excess)) {
    leave(bound);
  } else if (open != nullptr) {
    open->span.upper = bound.span.upper;
  } else {
    stretches_.push_back({bound.span, ceiling.start});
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
    : Goal(Order::kSweep, tolerance, budget), limit_(limit), release_gap_(0.5 * tolerance) {
  steer(sweepUpTo(release_gap_));
}

bool TouchGoal::covers(const Bound& bound, const Ceiling& ceiling) {
  const bool full = stretches_.size() >= limit_;
  if (full && bound.span.lower > reached_) {
    steer(sweepUpTo(release_gap_, true));
    return true;
  }
  if (ceiling.upper == kInfinity) return false;

  const auto latest = latest_.find(ceiling.start.part.code);
  const bool continues = latest != latest_.end() &&
                         stretches_[latest->second].span.lower <= bound.span.lower &&
                         bound.span.lower <= stretches_[latest->second].span.upper;
  const double rounding = kRoundingFactor * bound.rounding_error;
  if (continues) {
    Interval& span = stretches_[latest->second].span;
    if (bound.span.upper <= span.upper) return true;
    if (ceiling.upper > std::max(tolerance(), release_gap_ + rounding)) return false;
    span.upper = bound.span.upper;
  } else {
    if (full || bound.lower > 0) return true;
    if (ceiling.upper > std::max(0.25 * tolerance(), rounding)) return false;
    latest_[ceiling.start.part.code] = stretches_.size();
    stretches_.push_back({bound.span, ceiling.start});
    // Even with no tolerance, rounding must not end the stretch.
    release_gap_ = std::max(release_gap_, 2 * rounding);
    steer(sweepUpTo(release_gap_));
  }
  reached_ = std::max(reached_, bound.span.upper);
  return true;
}

void TouchGoal::leave(const Bound& bound) {
  if (bound.lower <= 0 && !undecided_) undecided_ = bound.span;
}

}  // namespace fcl_curves::detail
