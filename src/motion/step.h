#pragma once

#include <algorithm>

#include "fcl_curves/curve.h"

// What the bounds on moving frames are made from: two moments, and what a joint does between them.

namespace fcl_curves::detail {

/// A time, and how much of a turn on the spot at that time is done. Such a turn takes no time, so
/// this share is what a search cuts. Frames that turn at the same time do so in step.
struct Moment {
  double t = 0;
  double turned = 0;
};

/// What a joint does during a span. Its line is the even motion from one end to the other: along a
/// straight line, or about a fixed axis.
struct JointStep {
  enum class Kind {
    kStill,
    kSlides,
    kTurns,   ///< About the z axis of its body.
    kPivots,  ///< About any axis through the origin of its body.
  };

  double step = 0;  ///< At least the length or the angle of the line.
  double detour =
      0;  ///< At least its distance or angle from the line, at equal shares of the span.
  Kind kind = Kind::kStill;

  /// For a joint that waits during a part of the span, and does this step in the rest. It is then
  /// near another point of the same line.
  JointStep withWait() const { return {step, detour + step, kind}; }
};

/// The times of `domain` that are nearest to the ends of `span`.
inline Interval clampedTo(Interval domain, Interval span) {
  return {std::clamp(span.lower, domain.lower, domain.upper),
          std::clamp(span.upper, domain.lower, domain.upper)};
}

/// The least interval that holds both. A single time stands for rest at all times, and yields.
inline Interval jointDomain(Interval a, Interval b) {
  if (b.width() == 0) return a;
  if (a.width() == 0) return b;
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

}  // namespace fcl_curves::detail
