#pragma once

#include <optional>

#include "fcl_curves/curve.h"

// An enclosure of third order. Where a distance hardly changes, two things bend alike, and only
// bounds that know to which side can cancel that.

namespace fcl_curves::detail {

/// At s from -1 to 1 over its span, an arc is within `remainder` of middle + s slope + s^2 bend.
struct Parabola {
  /// A point of a curve, within `error`.
  struct Sample {
    double t;
    const Eigen::Vector3d& point;
    double error;
  };

  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  Eigen::Vector3d slope = Eigen::Vector3d::Zero();
  Eigen::Vector3d bend = Eigen::Vector3d::Zero();
  double remainder = 0;

  /// For the arc from `start` to `end`, whose jerk is as in jerk.h. The errors include that of its
  /// enclosure. None if the jerk is infinite, or `between` is not near the middle of the span.
  static std::optional<Parabola> through(const Sample& start, const Sample& between,
                                         const Sample& end, double jerk);

  Eigen::Vector3d at(double s) const { return middle + s * (slope + s * bend); }

  /// As seen from above.
  Parabola flattened() const;
};

struct ParabolaGap {
  double lower;    ///< At most the distance between the two arcs, rounding included.
  double s;        ///< Where the first seems to be nearest,
  double other_s;  ///< and where the second does.
};

/// It errs by the cube of the spans. A point is a parabola without a slope or a bend.
ParabolaGap gapBetween(const Parabola& first, const Parabola& second);

}  // namespace fcl_curves::detail
