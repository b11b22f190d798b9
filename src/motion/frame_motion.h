#pragma once

#include <memory>
#include <string>

#include "fcl_curves/rigid_motion.h"
#include "math/placement.h"
#include "motion/orientation.h"

// What a RigidMotion holds. To the bounds it is two joints in a row: one that slides along the
// path, and one that pivots. Outside its domain it waits.

namespace fcl_curves::detail {

/// A ball that holds a whole curve, and the rounding error of its points.
struct CurveExtent {
  Eigen::Vector3d center;
  double radius;
  double error;
};

/// Throws std::invalid_argument, naming `what`, if the curve gives no finite bound.
CurveExtent extentOf(const Curve& curve, const std::string& what);

/// The curve t -> curve(t - delay), on a domain that is rounded outward.
std::shared_ptr<const Curve> delayedCurve(std::shared_ptr<const Curve> curve, double delay);

/// The rigid pose that one with a little distortion stands for. Throws as distortionOf() does, and
/// for a mirror image.
Placement rigidPlacement(const fcl::Transform3d& pose);

fcl::Transform3d transformOf(const Placement& pose);

class FrameMotion {
 public:
  /// The path has been checked not to be null.
  static RigidMotion make(std::shared_ptr<const Curve> path, Orientation::Shared orientation);
  static const std::shared_ptr<const FrameMotion>& of(const RigidMotion& motion) {
    return motion.data_;
  }

  FrameMotion(std::shared_ptr<const Curve> path, Orientation::Shared orientation);

  const std::shared_ptr<const Curve>& path() const { return path_; }
  const Orientation& orientation() const { return *orientation_; }
  Interval domain() const { return domain_; }
  const CurveExtent& extent() const { return extent_; }

  Placement pose(Moment moment) const;
  bool turnsAt(double t) const;

  /// Sets the steps of the two joints.
  void measure(Moment from, Moment to, JointStep& slide, JointStep& pivot) const;

  /// For a span within the domain: a time inside at which it is not smooth, or else the middle.
  double splitPoint(Interval span) const;

  RigidMotion delayed(double delay) const;

 private:
  std::shared_ptr<const Curve> path_;
  Orientation::Shared orientation_;
  Interval domain_;
  CurveExtent extent_;
};

}  // namespace fcl_curves::detail
