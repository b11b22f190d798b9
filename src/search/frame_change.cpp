#include "search/frame_change.h"

#include "math/require.h"

namespace fcl_curves::detail {

FrameChange::FrameChange(const fcl::Transform3d& X_WC, const fcl::Transform3d& X_WO)
    : curve_turns_(distortionOf(X_WC) > 0), offset_(X_WC.translation() - X_WO.translation()) {
  const double distortion = distortionOf(X_WO);
  obstacle_turns_ = distortion > 0;
  is_skewed_ = distortion > kRigidDistortion;
  distortion_ += distortion;
  moves_ = curve_turns_ || obstacle_turns_ || magnitude(offset_) != 0;
  if (curve_turns_) R_OC_ = R_WC_ = X_WC.linear();
  if (obstacle_turns_) {
    R_OC_ = R_OW_ = Eigen::Matrix3d(X_WO.linear()).inverse();
    if (curve_turns_) R_OC_ = R_OW_ * R_WC_;
  }
}

// The point goes through the world, so that a far offset cancels before the inverse, whose entries
// err by 4 kEps, multiplies it. A product with a matrix errs by 3 kEps of the vector's magnitude,
// and each matrix stretches what came before by at most 1.011.
double FrameChange::move(Eigen::Vector3d& point) const {
  double error = 0.5 * magnitude(offset_);
  if (curve_turns_) {
    error += 3 * magnitude(point);
    point = R_WC_ * point;
  }
  point += offset_;
  error += (obstacle_turns_ ? 11 : 0.5) * magnitude(point);
  if (obstacle_turns_) point = R_OW_ * point;
  return 1.03 * kEps * error;
}

// The error in R_OC moves the ellipsoid by 16 kEps of the root of the spread's trace. See
// transform() for the rounding in the spread itself.
void FrameChange::move(Enclosure& arc) const {
  arc.error += std::max(move(arc.start), move(arc.end));
  if (rotation() == nullptr) return;
  const Eigen::Vector3d squares = arc.spread.diagonal();
  arc.error *= 1.03;
  arc.slack = 1.03 * arc.slack + 16 * kEps * std::sqrt(squares.sum());
  arc.spread = R_OC_ * arc.spread * R_OC_.transpose();
  arc.spread.diagonal() += 432 * kEps * (R_OC_.cwiseAbs2() * squares);
}

}  // namespace fcl_curves::detail
