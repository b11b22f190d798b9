#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "fcl_curves/curve.h"
#include "math/rounding.h"
#include "obstacle/primitive.h"

// The stop rule of branch and bound. A problem proves lower bounds on nodes and finds candidates,
// which are upper bounds at single places. A goal keeps those that it wants, and says which nodes
// no longer matter. "Clearance" is the signed distance between surfaces.

namespace fcl_curves::detail {

/// What is proven about a node of the search.
struct Bound {
  double lower;           ///< At most the clearance anywhere in the node.
  double rounding_error;  ///< The part of its gap to the truth that no branching removes.
  Interval span;          ///< The parameters that the node covers.
};

/// What a place is between.
struct Subjects {
  int obstacle = -1;     ///< Its number in the query.
  int shape = -1;        ///< Which of a moving body's shapes the place is on,
  int other_shape = -1;  ///< and which it is near, if that is no obstacle.
};

/// A place whose clearance is known from above. Vectors are in the frame of the search.
struct Candidate {
  double upper = kInfinity;   ///< At least the clearance here.
  double rounding_error = 0;  ///< How far `upper` may be above it.
  double t = 0;
  std::optional<double> other_t;
  Part part{};
  std::intptr_t primitive = -1;
  Eigen::Vector3d center;  ///< On the curve's centre line, or on the moving body.
  Eigen::Vector3d normal;  ///< Unit, away from the obstacle.
  double distance = 0;     ///< The obstacle's surface is at center - distance * normal.
  Subjects subjects = {};
};

/// A whole node's clearance from above, for goals that look for stretches.
struct Ceiling {
  double upper = kInfinity;  ///< At least the clearance at every parameter of the node.
  Candidate start;           ///< At the node's first parameter, if `upper` is finite.
};

/// Bounds that differ by at most this many times their rounding error have met.
inline constexpr double kRoundingFactor = 4;

/// In which order a goal takes the nodes.
enum class Order {
  kLeastBound,
  kParameter,
  kSweep,  ///< By parameter, and with each node's Ceiling.
};

/// What a goal asks of the search, given what it has found so far.
struct Thresholds {
  double prune_above = kInfinity;    ///< Nodes with a greater bound are dismissed;
  double incumbent = kInfinity;      ///< so are those within rounding of this,
  double horizon = kInfinity;        ///< and those that begin at this parameter or later.
  double cutoff = kInfinity;         ///< A part with a greater clearance may be left out unseen.
  double accept_below = -kInfinity;  ///< Candidates below it are wanted;
  double margin = -kInfinity;        ///< so are those within rounding of this.
  double dive = 0;                   ///< A child goes first if its key is within this of the least.
  double resolution = kInfinity;     ///< How closely the least clearance must be known.
  bool is_answered = false;          ///< Whether the rest of the search can change nothing.
};

/// One goal may be taken through several searches, one for each obstacle. It keeps their budget.
class Goal {
 public:
  Goal(const Goal&) = delete;
  Goal& operator=(const Goal&) = delete;

  bool isAnswered() const { return thresholds_.is_answered; }
  double tolerance() const { return tolerance_; }
  std::size_t work() const { return work_; }
  std::size_t budgetLeft() const {
    return budget_ - held_back_ - std::min(budget_ - held_back_, work_);
  }

  /// Before the search of one obstacle among others. Holding back an eighth of the budget that is
  /// left keeps a hopeless obstacle from starving the rest.
  void holdBackBudget(bool others_follow) {
    held_back_ = others_follow && work_ < budget_ ? (budget_ - work_) / 8 : 0;
  }

  // For problems.

  Order order() const { return order_; }
  double cutoff() const { return thresholds_.cutoff; }
  /// The clearance that separates clear from too close.
  double margin() const { return std::max(thresholds_.margin, 0.0); }
  double resolution() const { return thresholds_.resolution; }

  /// Whether the depth of an overlap matters.
  virtual bool needsDepth() const { return false; }

  /// A candidate with less clearance than this answers it.
  virtual double enough() const { return -kHuge; }

  /// Whether take() would keep such a candidate.
  bool wants(double upper, double rounding_error, double t) const {
    return (upper < thresholds_.accept_below ||
            upper - kRoundingFactor * rounding_error <= thresholds_.margin) &&
           t < thresholds_.horizon;
  }
  virtual void take(const Candidate& /*candidate*/) {}

  /// Tells the size of the numbers involved, which sets how wide a gap still counts as rounding.
  void noteScale(double scale) { scale_ = std::max(scale_, scale); }

  // For the loop.

  void countBounds(std::size_t count = 1) { work_ += count; }
  bool isSpent() const { return work_ >= budget_ - held_back_; }

  /// Whether a node needs no more work. The goal then accounts for it.
  bool dismisses(const Bound& bound) {
    if (bound.lower > thresholds_.prune_above ||
        bound.lower + kRoundingFactor * bound.rounding_error > thresholds_.incumbent) {
      least_dismissed_ = std::min(least_dismissed_, bound.lower);
      return true;
    }
    return bound.span.lower >= thresholds_.horizon;
  }

  /// Nodes are taken in the order of this key.
  double keyOf(const Bound& bound) const {
    return order_ == Order::kLeastBound ? bound.lower : bound.span.lower;
  }
  /// Whether every node with this key or a greater one would be dismissed.
  bool isPast(double key) const {
    return order_ == Order::kLeastBound ? key > thresholds_.prune_above
                                        : key >= thresholds_.horizon;
  }
  double dive() const { return thresholds_.dive; }

  /// In a sweep: whether the ceiling settles the node.
  virtual bool covers(const Bound& /*bound*/, const Ceiling& /*ceiling*/) { return false; }

  /// Accounts for a node that stays undecided.
  virtual void leave(const Bound& bound) = 0;

 protected:
  Goal(Order order, double tolerance, std::size_t budget)
      : order_(order), tolerance_(tolerance), budget_(budget) {}
  ~Goal() = default;

  void steer(const Thresholds& thresholds) { thresholds_ = thresholds; }

  double leastDismissed() const { return least_dismissed_; }

  /// Whether a gap between bounds is within the tolerance, or is plausibly rounding. A curve that
  /// cannot be evaluated accurately, such as one with a huge frequency, leaves a wider one. The
  /// limit is 1e-9 of the lengths involved, and a scale sums coordinates to under four times those.
  bool isResolved(double gap) const { return gap <= std::max(tolerance_, 2.5e-10 * scale_); }

 private:
  Thresholds thresholds_;
  Order order_;
  double tolerance_;
  double least_dismissed_ = kInfinity;
  double scale_ = 0;
  std::size_t work_ = 0;
  std::size_t budget_;
  std::size_t held_back_ = 0;
};

}  // namespace fcl_curves::detail
