#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

#include "fcl_curves/curve.h"

namespace fcl_curves {

/// Whether a search ran to its end.
enum class Status {
  kDecided,
  kUndecided,  ///< The budget ran out, or the curve gave no finite bound.
};

/// The answer to "is the clearance above the margin?". Only kClear is a proof that it is.
enum class Verdict {
  kClear,      ///< The clearance exceeds the margin everywhere.
  kViolation,  ///< Somewhere the clearance is at most the margin plus the tolerance.
  kUndecided,  ///< Neither was shown. Treat it as a violation.
};

/// A place on the curve and the place on an obstacle that is nearest to it. World frame.
struct Witness {
  /// The obstacle, or the other vehicle's path.
  const fcl::CollisionObjectd* object = nullptr;
  /// The triangle or octree cell, numbered as in FCL's contacts; -1 for anything else.
  std::intptr_t primitive = -1;
  /// The curve's parameter, or the common time of two vehicles. A place between two neighbouring
  /// doubles bears either.
  double t = 0;
  /// The obstacle's parameter, if it is a curve.
  std::optional<double> other_t;
  /// On the tube's surface.
  Eigen::Vector3d point = Eigen::Vector3d::Zero();
  /// On the obstacle's surface.
  Eigen::Vector3d other_point = Eigen::Vector3d::Zero();
  /// Unit, from the curve to the obstacle. Moving the curve against it gains clearance.
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
};

/// How close, where and when. lower <= the distance between the surfaces <= upper, whatever the
/// status. Both are infinite when there is no obstacle.
struct Approach {
  Status status = Status::kUndecided;  ///< kDecided: the bounds meet to within the tolerance.
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  std::optional<Witness> witness;  ///< The place that gave `upper`.
  std::size_t work = 0;            ///< Bounds evaluated, in the unit of the budget.
};

/// Whether a curve keeps a margin.
struct Clearance {
  Verdict verdict = Verdict::kUndecided;
  std::optional<Witness> witness;  ///< With kViolation: some place that violates the margin.
  std::size_t work = 0;
};

/// How far a curve keeps a margin.
struct FirstViolation {
  Verdict verdict = Verdict::kUndecided;
  /// Every parameter before this one is proven clear. With kClear it is the last parameter.
  double t = 0;
  std::optional<Witness> witness;  ///< With kViolation: the place at `t`.
  std::size_t work = 0;
};

/// Where a curve does not keep a margin.
struct Violations {
  /// A stretch of the curve, with the place where it begins unless it is there for want of budget.
  struct Stretch {
    Interval span;
    std::optional<Witness> witness;
  };

  Verdict verdict = Verdict::kUndecided;
  Status status = Status::kUndecided;  ///< kUndecided: the stretches may hold clear parts too.
  /// Disjoint and in order. Every parameter outside them is proven clear, whatever the status.
  std::vector<Stretch> stretches;
  std::size_t work = 0;
};

}  // namespace fcl_curves
