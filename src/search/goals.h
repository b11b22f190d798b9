#pragma once

#include "fcl_curves/results.h"
#include "search/goal.h"

// The goals that look for one place.

namespace fcl_curves::detail {

/// A goal that keeps one sighting.
class PlaceGoal : public Goal {
 public:
  /// Null until there is one.
  const Sighting* found() const { return has_found_ ? &found_ : nullptr; }

 protected:
  PlaceGoal(double tolerance, std::size_t budget) : Goal(tolerance, budget) {}
  ~PlaceGoal() = default;

  void keep(const Sighting& sighting) {
    found_ = sighting;
    found_.target = target_;
    has_found_ = true;
  }

 private:
  Sighting found_;  // Not a std::optional, which GCC clears slowly.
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
      : PlaceGoal(options.tolerance, options.budget),
        options_(options),
        floor_(options.is_signed ? -kInfinity : 0) {
    level_ = cutoff_ = options.threshold;
    wanted_ = kInfinity;
    // With nothing to prune against yet, head straight for a first sighting.
    dive_ = options.threshold > kHuge ? kInfinity : tolerance_;
    answered_ = options.threshold <= floor_;
  }

  void take(const Sighting& sighting) override {
    keep(sighting);
    wanted_ = best_ = sighting.upper;
    dive_ = resolution_ = allowedGap();
    cutoff_ = std::min(options_.threshold, best_);
    level_ = std::min(options_.threshold, best_ - dive_);
    answered_ = best_ - std::max(dive_, kNoiseFactor * sighting.noise) <= floor_;
  }

  void leave(const Bound& bound) override {
    least_dismissed_ = std::min(least_dismissed_, bound.lower);
    complete_ = false;
  }

  double lower() const {
    return answered_ ? floor_ : std::max(floor_, std::min(least_dismissed_, cutoff_));
  }
  double upper() const { return std::max(floor_, best_); }

  Status status() const {
    const bool met = lower() >= options_.threshold || upper() - lower() <= allowedGap() ||
                     (complete_ && isResolved(upper() - lower()));
    return met ? Status::kDecided : Status::kUndecided;
  }

 private:
  // FCL stops once both of its errors are met; here an error of zero counts as not given.
  double allowedGap() const {
    if (options_.rel_err <= 0 || found() == nullptr) return std::max(tolerance_, options_.abs_err);
    const double relative = std::abs(best_) * options_.rel_err / (1 + options_.rel_err);
    return std::max(tolerance_,
                    options_.abs_err > 0 ? std::min(options_.abs_err, relative) : relative);
  }

  Options options_;
  double floor_;
  bool complete_ = true;
};

/// Looks for a place that is within a margin, or proves that there is none.
class ViolationGoal final : public PlaceGoal {
 public:
  enum class Which { kAny, kFirst };

  ViolationGoal(Which which, double margin, double tolerance, std::size_t budget)
      : PlaceGoal(tolerance, budget) {
    level_ = cutoff_ = margin_ = margin;
    wanted_ = margin + tolerance;
    in_order_ = which == Which::kFirst;
    dive_ = in_order_ ? 0 : kInfinity;
  }

  void take(const Sighting& sighting) override {
    keep(sighting);
    horizon_ = sighting.t;
    answered_ = !in_order_;
  }

  void leave(const Bound& bound) override { first_left_ = std::min(first_left_, bound.span.lower); }

  Verdict verdict() const {
    if (found() == nullptr) return first_left_ == kInfinity ? Verdict::kClear : Verdict::kUndecided;
    const bool shown =
        isResolved(found()->upper - margin_) && (answered_ || first_left_ >= horizon_);
    return shown ? Verdict::kViolation : Verdict::kUndecided;
  }

  /// For Which::kFirst: every parameter before this is clear. Infinite if all are.
  double clearUntil() const { return std::min(horizon_, first_left_); }

 private:
  double first_left_ = kInfinity;
};

}  // namespace fcl_curves::detail
