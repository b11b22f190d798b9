#pragma once

#include <memory>
#include <vector>

#include <Eigen/Geometry>

#include "motion/step.h"

// The rules for a moving frame's orientation, and the bound on how far each strays from an even
// turn about a fixed axis.

namespace fcl_curves::detail {

class Orientation {
 public:
  using Shared = std::shared_ptr<const Orientation>;

  virtual ~Orientation() = default;

  /// All moments must lie in the domain for which it was made.
  virtual Eigen::Matrix3d at(Moment moment) const = 0;
  virtual JointStep step(Moment from, Moment to) const = 0;

  /// A time inside the span at which it is not smooth, or else the middle.
  virtual double splitPoint(Interval span) const = 0;

  /// The times at which it turns on the spot, in order. None is at an end of the domain.
  const std::vector<double>& turnTimes() const { return turn_times_; }

  /// At least the angle by which at() errs, and by which rounding can make a step too small.
  double error() const { return error_; }

  /// The same, `delay` later, for the domain that delayedCurve() gives.
  virtual Shared delayed(double delay) const = 0;

 protected:
  std::vector<double> turn_times_;
  double error_ = 0;
};

/// A stretch of an orientation that is smooth. At the share u of its span it is `base`, turned
/// about `axis` by turn * u + sharpness * u^2 / 2 plus the angle of the polynomial `direction`.
/// A span of no width is a turn on the spot.
struct Turn {
  Interval span;
  Eigen::Quaterniond base = Eigen::Quaterniond::Identity();
  Eigen::Vector3d axis = Eigen::Vector3d::UnitZ();
  double turn = 0;
  double sharpness = 0;
  std::vector<Eigen::Vector3d> direction = {};  ///< Bernstein coefficients in the plane z = 0.
  double rate = 0;          ///< At least the magnitude of the angle's derivative by u,
  double acceleration = 0;  ///< and of its second derivative.
  double error = 0;         ///< At least the angle to the true orientation, rounding included.

  /// An even turn about z, from `yaw`.
  static Turn aboutZ(Interval span, double yaw, double turn);

  double angle(double u) const;
};

/// The turns follow each other without a gap, and no two neighbours are both on the spot.
Orientation::Shared makeTurns(std::vector<Turn> turns);

/// Heading along the path; see RigidMotion::alongPath.
Orientation::Shared makeHeading(const Curve& path);

/// The rotation about the vector angles->point(t) by its length. With `is_yaw`, the rotation about
/// z by that vector's x instead.
Orientation::Shared makeRotationCurve(std::shared_ptr<const Curve> angles, bool is_yaw);

}  // namespace fcl_curves::detail
