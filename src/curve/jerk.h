#pragma once

#include "fcl_curves/curve.h"

// How far an arc is from being a parabola. An Enclosure does not say to which side an arc bends, so
// a family has to state this besides.
//
// The jerk of a span is at least |g'''|, on the span's own clock from 0 to 1, for a smooth curve g
// that is within the error of the span's enclosure of the arc. It is infinite across a joint.

namespace fcl_curves::detail {

/// A second base of the curves that know their jerk.
class HasJerk {
 public:
  /// For a span within the domain.
  virtual double jerk(Interval span) const = 0;

 protected:
  ~HasJerk() = default;
};

/// Infinite for a curve that does not know it.
double jerkOf(const Curve& curve, Interval span);

/// That of t -> psi(t + offset), as encloseShifted() encloses it.
double shiftedJerk(const Curve& curve, Interval span, double offset);

/// That of a polynomial over `u`, whose ends may each err by 2 kEps.
double bernsteinJerk(const Eigen::Vector3d* points, int degree, Interval u);

/// That of a whole rational curve with these control points, each as (weight * point, weight).
double rationalJerk(const Eigen::Vector4d* points, int degree);

}  // namespace fcl_curves::detail
