#pragma once

#include <cstdlib>
#include <map>
#include <string>

#include "property/reference_obstacles.h"

// The seeds and the random curves of the property suite.

namespace fcl_curves::test {

using Long = long double;

inline std::size_t setting(const char* name, std::size_t otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stoul(value) : otherwise;
}

/// The environment variables FCL_CURVES_SEED and FCL_CURVES_CASES set the first seed and the number
/// of cases. A seed makes one case for each kind of obstacle.
inline std::size_t firstSeed() { return setting("FCL_CURVES_SEED", 1); }
inline std::size_t endSeed() {
  return firstSeed() + (setting("FCL_CURVES_CASES", 3600) + kObstacleKinds - 1) / kObstacleKinds;
}

inline double randomScale(Random& random) { return std::pow(10, uniform(random, -6, 6)); }
inline double randomReach(Random& random, double scale) {
  return oneIn(random, 4) ? 1e6 * scale : scale;
}

inline Pose randomPose(Random& random, double reach) {
  const double angle = oneIn(random, 3) ? 0 : uniform(random, 0, 6);
  const Point axis = uniformPoint(random, 1);
  return turned(angle, axis, oneIn(random, 3) ? Point::Zero() : uniformPoint(random, reach));
}

/// A posed curve, with its exact points in the world as they are asked for.
class Subject {
 public:
  Subject(Random& random, const CurveFamily& family, double scale, double reach)
      : reference_(family.generate(random, scale, uniformPoint(random, reach))),
        pose_(randomPose(random, reach)) {
    for (int i = 0; i < 6; ++i) pointAt(randomParameter(random));
  }

  const std::shared_ptr<const Curve>& curve() const { return reference_.curve; }
  const Pose& pose() const { return pose_; }
  const std::map<double, LongVector>& knownPoints() const { return known_; }

  double randomParameter(Random& random) const {
    const Interval domain = curve()->domain();
    if (oneIn(random, 3)) return reference_.landmarks[random() % reference_.landmarks.size()];
    return std::min(uniform(random, domain.lower, domain.upper), domain.upper);
  }

  const LongVector& pointAt(double t) {
    const auto [place, fresh] = known_.try_emplace(t);
    if (fresh) place->second = pose_.cast<Long>() * reference_.exact(t);
    return place->second;
  }

  /// A witness between two doubles, as on a bridge, bears either of them. Returns how far from the
  /// point at t it is, if it lies at the place on those two steps that is nearest to `center`.
  Long travelFrom(double t, const LongVector& center) {
    const Interval domain = curve()->domain();
    const LongVector offset = center - pointAt(t);
    LongVector nearest = LongVector::Zero();
    for (const double end : {domain.lower, domain.upper}) {
      const LongVector step = pointAt(std::nextafter(t, end)) - pointAt(t);
      if (step.isZero(0)) continue;
      const LongVector place = std::clamp(offset.dot(step) / step.squaredNorm(), 0.0L, 1.0L) * step;
      if ((offset - place).norm() < (offset - nearest).norm()) nearest = place;
    }
    return nearest.norm();
  }

 private:
  ReferenceCurve reference_;
  Pose pose_;
  std::map<double, LongVector> known_;
};

}  // namespace fcl_curves::test
