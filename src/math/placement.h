#pragma once

#include <fcl/common/types.h>

// Poses of frames. A pose stands for the affine map that it holds, even if a rounded quaternion has
// left its matrix a little off a rotation.

namespace fcl_curves::detail {

/// A pose without the fourth row that fcl::Transform3d stores and multiplies.
struct Placement {
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  Eigen::Vector3d translation = Eigen::Vector3d::Zero();

  static Placement of(const fcl::Transform3d& pose) { return {pose.linear(), pose.translation()}; }

  Eigen::Vector3d operator*(const Eigen::Vector3d& p) const { return rotation * p + translation; }
  Placement operator*(const Placement& other) const {
    return {rotation * other.rotation, *this * other.translation};
  }
  /// For a rigid pose only.
  Placement inverse() const {
    return {rotation.transpose(), -(rotation.transpose() * translation)};
  }
};

/// Returns d such that the pose changes no length by more than the fraction d; zero exactly if its
/// matrix is the identity. Throws std::invalid_argument if the pose is not finite, or if d exceeds
/// one per cent.
double distortionOf(const fcl::Transform3d& pose);

/// A pose with more distortion than this is skewed: distances must be taken in the world, since
/// those in its own frame are not accurate enough.
inline constexpr double kRigidDistortion = 0x1p-43;

}  // namespace fcl_curves::detail
