#pragma once

#include "fcl_curves/results.h"
#include "search/goal.h"

// The goals that look for one place: the closest, or one that violates a margin.

namespace fcl_curves::detail {

/// A goal that keeps one candidate.
class PlaceGoal : public Goal {
 public:
  /// Null until there is one.
  const Candidate* found() const { return has_found_ ? &found_ : nullptr; }

 protected:
  using Goal::Goal;
  ~PlaceGoal() = default;

  void keep(const Candidate& candidate) {
    found_ = candidate;
    has_found_ = true;
  }

 private:
  Candidate found_;  // Not a std::optional, which GCC clears slowly.
  bool has_found_ = false;
};

/// Brackets the least clearance.
class ClosestGoal final : public PlaceGoal {
 public:
  struct Options {
    double tolerance = 0;
    std::size_t budget = 0;
    bool is_signed = false;        ///< If not, an overlap has a clearance of zero.
    double threshold = kInfinity;  ///< A clearance above this is of no interest.
    double abs_err = 0;            ///< These two widen the tolerance, as in FCL's request.
    double rel_err = 0;
  };

  explicit ClosestGoal(const Options& options)
      : PlaceGoal(Order::kLeastBound, options.tolerance, options.budget),
        options_(options),
        floor_(options.is_signed ? -kInfinity : 0) {
    Thresholds first;
    first.prune_above = first.cutoff = options.threshold;
    first.accept_below = kInfinity;
    // With nothing to prune against yet, head straight for a first candidate.
    first.dive = options.threshold > kHuge ? kInfinity : options.tolerance;
    first.is_answered = options.threshold <= floor_;
    steer(first);
  }

  bool needsDepth() const override { return options_.is_signed; }
  double enough() const override { return std::max(floor_, -kHuge); }

  void take(const Candidate& candidate) override {
    keep(candidate);
    const double best = candidate.upper;
    const double gap = allowedGap();
    Thresholds next;
    next.accept_below = next.incumbent = best;
    next.dive = next.resolution = gap;
    next.cutoff = std::min(options_.threshold, best);
    next.prune_above = std::min(options_.threshold, best - gap);
    next.is_answered = best - std::max(gap, kRoundingFactor * candidate.rounding_error) <= floor_;
    steer(next);
  }

  void leave(const Bound& bound) override {
    least_left_ = std::min(least_left_, bound.lower);
    complete_ = false;
  }

  double lower() const {
    return isAnswered() ? floor_
                        : std::max(floor_, std::min({leastDismissed(), least_left_, cutoff()}));
  }
  double upper() const { return found() != nullptr ? std::max(floor_, found()->upper) : kInfinity; }

  Status status() const {
    const bool met = lower() >= options_.threshold || upper() - lower() <= allowedGap() ||
                     (complete_ && isResolved(upper() - lower()));
    return met ? Status::kDecided : Status::kUndecided;
  }

 private:
  // FCL stops once both of its errors are met; here an error of zero counts as not given.
  double allowedGap() const {
    if (options_.rel_err <= 0 || found() == nullptr) return std::max(tolerance(), options_.abs_err);
    const double relative = std::abs(found()->upper) * options_.rel_err / (1 + options_.rel_err);
    return std::max(tolerance(),
                    options_.abs_err > 0 ? std::min(options_.abs_err, relative) : relative);
  }

  Options options_;
  double floor_;
  double least_left_ = kInfinity;
  bool complete_ = true;
};

/// Looks for a place that is within a margin, or proves that there is none.
class ViolationGoal final : public PlaceGoal {
 public:
  enum class Which { kAny, kFirst };

  ViolationGoal(Which which, double margin, double tolerance, std::size_t budget)
      : PlaceGoal(which == Which::kFirst ? Order::kParameter : Order::kLeastBound, tolerance,
                  budget),
        margin_(margin) {
    steer(thresholds());
  }

  double enough() const override { return order() == Order::kLeastBound ? margin_ : -kHuge; }

  void take(const Candidate& candidate) override {
    keep(candidate);
    steer(thresholds());
  }

  void leave(const Bound& bound) override { first_left_ = std::min(first_left_, bound.span.lower); }

  Verdict verdict() const {
    if (found() == nullptr) return first_left_ == kInfinity ? Verdict::kClear : Verdict::kUndecided;
    const bool shown =
        isResolved(found()->upper - margin_) && (isAnswered() || first_left_ >= found()->t);
    return shown ? Verdict::kViolation : Verdict::kUndecided;
  }

  /// For Which::kFirst: every parameter before this is clear. Infinite if all are.
  double clearUntil() const {
    return found() != nullptr ? std::min(found()->t, first_left_) : first_left_;
  }

 private:
  Thresholds thresholds() const {
    const bool any_will_do = order() == Order::kLeastBound;
    Thresholds now;
    now.prune_above = now.cutoff = now.margin = margin_;
    now.accept_below = margin_ + tolerance();
    now.dive = any_will_do ? kInfinity : 0;
    now.horizon = found() != nullptr ? found()->t : kInfinity;
    now.is_answered = any_will_do && found() != nullptr;
    return now;
  }

  double margin_;
  double first_left_ = kInfinity;
};

}  // namespace fcl_curves::detail
