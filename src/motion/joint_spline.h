#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "fcl_curves/robot/motion.h"

namespace fcl_curves::detail {

/// Throws std::invalid_argument unless a point fits the joint names and follows the one before it.
void checkPoint(const JointTrajectory& trajectory, std::size_t index);

/// The joints of a JointTrajectory as functions of time, one column each.
class JointSpline {
 public:
  /// Checks the times and the lists, but not the names.
  explicit JointSpline(const JointTrajectory& trajectory);

  Interval domain() const { return {times_.front(), times_.back()}; }

  /// The piece that holds `t`; at a point of the trajectory, the piece after it.
  std::size_t pieceAt(double t) const;

  double position(std::size_t column, std::size_t piece, double t) const;
  double velocity(std::size_t column, std::size_t piece, double t) const;

  /// The pieces that hold the two ends of a span.
  struct Range {
    Interval span;
    std::size_t first;
    std::size_t last;
  };
  Range range(Interval span) const;

  /// At least the distance between the joint and the straight line through its two ends, at equal
  /// times, but for rounding of 96 kEps size(column).
  double detour(std::size_t column, const Range& range) const;

  /// At least the magnitude of the joint's velocity.
  double speed(std::size_t column, const Range& range) const;

  /// At least the sum of the terms in the joint's position, which errs by at most 32 kEps of it.
  double size(std::size_t column) const { return sizes_[column]; }

  /// At least the magnitude of the joint's position, but for rounding of 4 kEps of it.
  double extent(std::size_t column) const { return extents_[column]; }

  /// The middle one of the trajectory's points inside `span`, or else its middle.
  double splitPoint(Interval span) const;

 private:
  /// In the piece's own clock u in [0, 1], constant term first.
  using Quintic = std::array<double, 6>;

  const Quintic& quintic(std::size_t column, std::size_t piece) const {
    return quintics_[column * (times_.size() - 1) + piece];
  }
  double clock(std::size_t piece, double t) const;
  Interval clock(std::size_t piece, Interval span) const;

  std::vector<double> times_;  ///< At least two; a lone point is a piece of no duration.
  std::vector<Quintic> quintics_;
  std::vector<double> sizes_;
  std::vector<double> extents_;
};

}  // namespace fcl_curves::detail
