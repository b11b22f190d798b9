#pragma once

#include <fcl/common/types.h>

#include "fcl_curves/curve.h"
#include "math/placement.h"

namespace fcl_curves::detail {

/// From a curve's frame C to an obstacle's frame O, where the search runs.
///
/// A pose stands for the affine map that it holds, even if rounding has left it slightly
/// non-orthogonal. So this uses the true inverse, and distances in O are off by distortion().
class FrameChange {
 public:
  FrameChange() = default;
  FrameChange(const fcl::Transform3d& X_WC, const fcl::Transform3d& X_WO);

  /// Moves an enclosure from C to O, keeping its contract.
  void apply(Enclosure& arc) const {
    if (moves_) move(arc);
  }

  /// Moves a point from C to O, and returns a bound on the error.
  double apply(Eigen::Vector3d& point) const { return moves_ ? move(point) : 0; }

  /// R_OC, whose entries err by at most 10 kEps. Null if it is the identity.
  const Eigen::Matrix3d* rotation() const {
    return curve_turns_ || obstacle_turns_ ? &R_OC_ : nullptr;
  }

  /// A distance x in O lies within distortion() |x| of the distance in the world. This includes
  /// the rounding of a computed distance that is proportional to it.
  double distortion() const { return distortion_; }

  /// Whether that is too much to search in O.
  bool isSkewed() const { return is_skewed_; }

  /// The size of the translation between the frames.
  double scale() const { return moves_ ? offset_.cwiseAbs().sum() : 0; }

 private:
  double move(Eigen::Vector3d& point) const;
  void move(Enclosure& arc) const;

  static constexpr double kLeastDistortion = 0x1p-48;

  bool moves_ = false;
  bool is_skewed_ = false;
  bool curve_turns_ = false;
  bool obstacle_turns_ = false;
  double distortion_ = kLeastDistortion;
  Eigen::Vector3d offset_;
  Eigen::Matrix3d R_WC_;
  Eigen::Matrix3d R_OW_;
  Eigen::Matrix3d R_OC_;
};

}  // namespace fcl_curves::detail
