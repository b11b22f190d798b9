#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "fcl_curves/curve.h"
#include "math/rounding.h"
#include "obstacle/primitive.h"

namespace fcl_curves::detail {

/// What is proven about a node of the search. "Clearance" is the signed distance between surfaces.
struct Bound {
  double lower;   ///< At most the clearance anywhere in the node.
  double noise;   ///< The rounding in `lower`, which no branching removes.
  Interval span;  ///< The curve's parameters that the node covers.
};

/// A place on the curve whose clearance is known from above. Vectors are in the obstacle's frame.
struct Sighting {
  double upper = kInfinity;  ///< At least the clearance here.
  double noise = 0;          ///< The rounding in `upper`.
  double t = 0;
  std::optional<double> other_t;
  Part part{};
  std::intptr_t primitive = -1;
  Eigen::Vector3d center;  ///< On the centre line.
  Eigen::Vector3d normal;  ///< Unit, away from the obstacle.
  double distance = 0;     ///< The obstacle's surface is at center - distance * normal.
  std::size_t target = 0;  ///< Which obstacle; see Goal::aimAt.
};

/// A node's clearance from above, for goals that look for whole stretches.
struct Survey {
  double ceiling = kInfinity;  ///< At least the clearance at every parameter of the node.
  Sighting start;              ///< At the node's first parameter, if the ceiling is finite.
};

/// Bounds that differ by at most this many times their noise have met.
inline constexpr double kNoiseFactor = 4;

/// The stop rule of a search, and the keeper of its findings and its budget. One goal may be taken
/// through several searches, one for each obstacle.
///
/// The tests that run for every node are inline comparisons with levels that subclasses set.
class Goal {
 public:
  Goal(const Goal&) = delete;
  Goal& operator=(const Goal&) = delete;

  /// Names the obstacle of the next search, for the sightings that are kept. Unless it is the last,
  /// an eighth of the budget that is left is held back, so that a hopeless one starves no other.
  void aimAt(std::size_t target, bool is_last) {
    target_ = target;
    held_back_ = is_last || work_ >= budget_ ? 0 : (budget_ - work_) / 8;
  }

  /// Whether the question is answered, whatever is left to search.
  bool isAnswered() const { return answered_; }
  std::size_t work() const { return work_; }

  // For problems.

  /// A part whose clearance is above this may be left out without a word.
  double cutoff() const { return cutoff_; }

  /// Whether take() would keep such a sighting.
  bool wants(double upper, double noise, double t) const {
    return (upper < wanted_ || upper - kNoiseFactor * noise <= margin_) && t < horizon_;
  }
  virtual void take(const Sighting& /*sighting*/) {}

  /// Whether the goal takes nodes in the order of the parameter, and not of their bounds.
  bool isInOrder() const { return in_order_; }

  /// How closely the goal must know the least clearance. Infinite if it need not know it.
  double resolution() const { return resolution_; }

  /// Tells the size of the numbers involved, which sets how wide a gap still counts as rounding.
  void noteScale(double scale) { scale_ = std::max(scale_, scale); }

  // For the loop.

  void countBound() { ++work_; }
  bool isSpent() const { return work_ >= budget_ - held_back_; }

  /// Whether a node needs no more work. The goal then accounts for it.
  bool dismisses(const Bound& bound) {
    if (bound.lower > level_ || bound.lower + kNoiseFactor * bound.noise > best_) {
      least_dismissed_ = std::min(least_dismissed_, bound.lower);
      return true;
    }
    return bound.span.lower >= horizon_;
  }

  /// Nodes are taken in the order of this key.
  double keyOf(const Bound& bound) const { return in_order_ ? bound.span.lower : bound.lower; }
  /// Whether every node with this key or a greater one would be dismissed.
  bool isPast(double key) const { return in_order_ ? key >= horizon_ : key > level_; }
  /// A child is taken at once if its key is within this of the least.
  double dive() const { return dive_; }

  /// Whether covers() is to be asked about each node, in the order of the parameter.
  bool surveys() const { return surveys_; }
  /// Whether the survey settles the node.
  virtual bool covers(const Bound& /*bound*/, const Survey& /*survey*/) { return false; }

  /// Accounts for a node that stays undecided.
  virtual void leave(const Bound& bound) = 0;

 protected:
  Goal(double tolerance, std::size_t budget) : tolerance_(tolerance), budget_(budget) {}
  ~Goal() = default;

  Sighting stamped(Sighting sighting) const {
    sighting.target = target_;
    return sighting;
  }

  /// Whether a gap between bounds is within the tolerance, or is plausibly rounding. A curve that
  /// cannot be evaluated accurately, such as one with a huge frequency, leaves a wider one. The
  /// limit is 1e-9 of the lengths involved, and a scale sums coordinates to under four times those.
  bool isResolved(double gap) const { return gap <= std::max(tolerance_, 2.5e-10 * scale_); }

  double tolerance_;
  double level_ = kInfinity;    ///< Nodes above it are dismissed;
  double best_ = kInfinity;     ///< so are those within rounding of this,
  double horizon_ = kInfinity;  ///< and those that begin at this parameter or later.
  double cutoff_ = kInfinity;
  double wanted_ = -kInfinity;  ///< Sightings below it are wanted;
  double margin_ = -kInfinity;  ///< so are those within rounding of this.
  double dive_ = 0;
  double resolution_ = kInfinity;
  double least_dismissed_ = kInfinity;
  std::size_t target_ = 0;
  bool in_order_ = false;
  bool surveys_ = false;
  bool answered_ = false;

 private:
  double scale_ = 0;
  std::size_t work_ = 0;
  std::size_t budget_;
  std::size_t held_back_ = 0;
};

}  // namespace fcl_curves::detail
