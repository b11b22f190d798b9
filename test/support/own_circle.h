#pragma once

#include <cmath>

#include "fcl_curves/curve.h"

namespace fcl_curves::test {

/// A user's class that states the paper's integral, or only a speed. `claimed_share` is the
/// part of the true speed that it owns up to.
template <bool kIntegral>
class OwnCircle final : public Curve {
 public:
  OwnCircle(const Eigen::Vector3d& center, double radius, double claimed_share = 1)
      : center_(center), radius_(radius), speed_(claimed_share * radius) {}
  Interval domain() const override { return {-1, 4}; }
  Eigen::Vector3d point(double t) const override {
    return center_ + radius_ * Eigen::Vector3d(std::cos(t), std::sin(t), 0);
  }

 private:
  double squaredSpeedIntegral(Interval span) const override {
    if (!kIntegral) return Curve::squaredSpeedIntegral(span);
    return speed_ * speed_ * span.upper - speed_ * speed_ * span.lower;
  }
  double speedBound(Interval /*span*/) const override { return speed_; }

  Eigen::Vector3d center_;
  double radius_;
  double speed_;
};

}  // namespace fcl_curves::test
