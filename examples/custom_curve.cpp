// A cable that hangs over a crate, written twice: as a formula and as a class.

#include <cmath>
#include <cstdio>
#include <memory>

#include <fcl/geometry/shape/box.h>

#include "fcl_curves/fcl_curves.h"

namespace {

// The catenary (t, 0, cosh t).
class Cable final : public fcl_curves::Curve {
 public:
  fcl_curves::Interval domain() const override { return {-1, 1.5}; }
  Eigen::Vector3d point(double t) const override { return {t, 0, std::cosh(t)}; }

 private:
  // The squared speed is 1 + sinh(t)^2.
  double squaredSpeedIntegral(fcl_curves::Interval span) const override {
    const auto antiderivative = [](double t) { return t / 2 + std::sinh(2 * t) / 4; };
    return antiderivative(span.upper) - antiderivative(span.lower);
  }
};

// Returns whether the bounds hold the true clearance: 1 - 0.5 - 0.02, at the cable's lowest point.
bool report(const char* name, const std::shared_ptr<const fcl_curves::Curve>& curve) {
  const fcl::CollisionObjectd cable(std::make_shared<fcl_curves::CurveGeometry>(curve, 0.02));
  const fcl::CollisionObjectd crate(std::make_shared<fcl::Boxd>(1, 1, 1));
  const fcl_curves::Approach approach = fcl_curves::closestApproach(cable, crate);
  std::printf("%s: the clearance is between %.7f and %.7f\n", name, approach.lower, approach.upper);
  return approach.status == fcl_curves::Status::kDecided && approach.lower <= 0.48 &&
         approach.upper >= 0.48;
}

}  // namespace

int main() {
  // The library proves the bounds of a formula.
  const auto formula = fcl_curves::makeFormulaCurve(
      [](auto t) {
        return std::array{t, 0 * t, (exp(t) + exp(-t)) / 2};
      },
      -1, 1.5);

  // It trusts those of a class, so a test should try to refute them.
  const auto own = std::make_shared<Cable>();
  if (const auto fault = fcl_curves::findCurveFault(*own)) {
    std::printf("The bound is false %s\n", fault->message.c_str());
    return 1;
  }
  return report("formula", formula) && report("class", own) ? 0 : 1;
}
