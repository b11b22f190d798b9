#include "math/placement.h"

#include "math/require.h"

namespace fcl_curves::detail {

// The squared singular values lie within the Frobenius norm e of R' R - I of one, and so the
// singular values within e / 2 + e^2. Forming the matrix errs by at most 6 kEps in that norm.
double distortionOf(const fcl::Transform3d& pose) {
  const Eigen::Vector3d translation = pose.translation();
  if (!isFinite(translation)) requireFinite("fcl_curves", "a pose's translation", translation);
  const auto& m = pose.matrix();
  const double off = std::abs(m(0, 0) - 1) + std::abs(m(1, 0)) + std::abs(m(2, 0)) +
                     (std::abs(m(0, 1)) + std::abs(m(1, 1) - 1) + std::abs(m(2, 1))) +
                     (std::abs(m(0, 2)) + std::abs(m(1, 2)) + std::abs(m(2, 2) - 1));
  if (off == 0) return 0;
  const Eigen::Matrix3d rotation = pose.linear();
  const double excess =
      (rotation.transpose() * rotation - Eigen::Matrix3d::Identity()).norm() + 6 * kEps;
  const double distortion = excess * (0.5 + excess);
  if (!(distortion <= 0.01)) {
    refuseValue("fcl_curves", "the deviation of a pose's matrix from a rotation", excess,
                "below 0.019; normalise the quaternion");
  }
  return distortion;
}

}  // namespace fcl_curves::detail
