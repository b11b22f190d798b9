#pragma once

#include <memory>
#include <vector>

#include "fcl_curves/curve.h"

namespace fcl_curves {

/// The term cosine * cos(frequency * t) + sine * sin(frequency * t).
struct Harmonic {
  double frequency = 0;  ///< Radians per unit of t; any finite value.
  Eigen::Vector3d cosine = Eigen::Vector3d::Zero();
  Eigen::Vector3d sine = Eigen::Vector3d::Zero();
};

/// center + velocity * t + the sum of at most 1,000 harmonics: ellipses, helices, epicycloids,
/// Lissajous figures and Fourier series. See curves.h for what every family refuses.
std::shared_ptr<const Curve> makeTrigonometricCurve(
    const Eigen::Vector3d& center, const std::vector<Harmonic>& harmonics, Interval domain,
    const Eigen::Vector3d& velocity = Eigen::Vector3d::Zero());

}  // namespace fcl_curves
