#include "search/frame_change.h"

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

constexpr double kMaxDistortion = 0.01;

bool turns(const fcl::Transform3d& pose) {
  const auto& m = pose.matrix();
  const double off = std::abs(m(0, 0) - 1) + std::abs(m(1, 0)) + std::abs(m(2, 0)) +
                     (std::abs(m(0, 1)) + std::abs(m(1, 1) - 1) + std::abs(m(2, 1))) +
                     (std::abs(m(0, 2)) + std::abs(m(1, 2)) + std::abs(m(2, 2) - 1));
  return off != 0;
}

void requireTranslation(const fcl::Transform3d& pose) {
  const Eigen::Vector3d translation = pose.translation();
  if (!isFinite(translation)) requireFinite("fcl_curves", "a pose's translation", translation);
}

// The squared singular values lie within the Frobenius norm e of R' R - I of one, and so the
// singular values within e / 2 + e^2. Forming the matrix errs by at most 6 kEps in that norm.
double distortionOfTurn(const Eigen::Matrix3d& rotation) {
  const double excess =
      (rotation.transpose() * rotation - Eigen::Matrix3d::Identity()).norm() + 6 * kEps;
  const double distortion = excess * (0.5 + excess);
  if (!(distortion <= kMaxDistortion)) {
    refuseValue("fcl_curves", "the deviation of a pose's matrix from a rotation", excess,
                "below 0.019; normalise the quaternion");
  }
  return distortion;
}

}  // namespace

double distortionOf(const fcl::Transform3d& pose) {
  requireTranslation(pose);
  return turns(pose) ? distortionOfTurn(pose.linear()) : 0;
}

FrameChange::FrameChange(const fcl::Transform3d& X_WC, const fcl::Transform3d& X_WO)
    : curve_turns_(turns(X_WC)),
      obstacle_turns_(turns(X_WO)),
      offset_(X_WC.translation() - X_WO.translation()) {
  requireTranslation(X_WC);
  requireTranslation(X_WO);
  moves_ = curve_turns_ || obstacle_turns_ || magnitude(offset_) != 0;
  if (curve_turns_) {
    R_OC_ = R_WC_ = X_WC.linear();
    distortionOfTurn(R_WC_);
  }
  if (obstacle_turns_) {
    const Eigen::Matrix3d R_WO = X_WO.linear();
    distortion_ += distortionOfTurn(R_WO);
    R_OC_ = R_OW_ = R_WO.inverse();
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
