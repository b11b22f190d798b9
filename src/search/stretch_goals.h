#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "fcl_curves/results.h"
#include "search/goal.h"

// The goals that sweep along the curve for whole stretches.

namespace fcl_curves::detail {

struct Stretch {
  Interval span;
  std::optional<Candidate> start;  ///< Empty if the stretch is only undecided.
};

/// Covers every parameter that is within a margin of any obstacle.
class StretchGoal final : public Goal {
 public:
  StretchGoal(double margin, double tolerance, std::size_t budget);

  bool covers(const Bound& bound, const Ceiling& ceiling) override;
  void leave(const Bound& bound) override;

  /// Disjoint and in order.
  std::vector<Stretch> stretches() const;
  Verdict verdict() const;
  Status status() const { return complete_ ? Status::kDecided : Status::kUndecided; }

 private:
  double margin_;
  std::vector<Stretch> stretches_;
  bool violated_ = false;
  bool complete_ = true;
};

/// Finds the stretches over which the tube touches each primitive of one obstacle.
///
/// A stretch begins within a quarter of the tolerance and runs on until the gap exceeds half of it,
/// so that a grazing contact does not break into many.
class TouchGoal final : public Goal {
 public:
  /// Looks for no further stretch once it has `limit` of them.
  TouchGoal(std::size_t limit, double tolerance, std::size_t budget);

  bool covers(const Bound& bound, const Ceiling& ceiling) override;
  void leave(const Bound& bound) override;

  const std::vector<Stretch>& stretches() const { return stretches_; }
  /// Some stretch that the search left undecided.
  const std::optional<Interval>& undecided() const { return undecided_; }

 private:
  std::size_t limit_;
  double release_gap_;  // A wider gap ends a stretch.
  std::vector<Stretch> stretches_;
  std::unordered_map<std::uint64_t, std::size_t> latest_;  // By the primitive's code.
  double reached_ = -kInfinity;
  std::optional<Interval> undecided_;
};

}  // namespace fcl_curves::detail
