#pragma once

#include <optional>

#include "curve/parabola.h"
#include "motion/frame_motion.h"

// A stretch of a frame's motion in a form that is cheap to evaluate anywhere: a parabola for its
// origin, and an even turn about a fixed axis.

namespace fcl_curves::detail {

struct FrameArc {
  /// How far a motion may be from this form, for a body of a given reach.
  struct Limits {
    double reach;
    double detour;  ///< Of any point of the body.
  };

  /// None if the stretch turns too far, is beyond the limits, or waits for a part of its time.
  static std::optional<FrameArc> of(const FrameMotion& motion, Moment from, Moment to,
                                    const Limits& limits);

  void place(const Placement& pose);

  Parabola path;
  Eigen::Matrix3d start;  ///< The orientation, which then turns by `angle`
  Eigen::Vector3d axis;   ///< about this unit vector in the outer frame.
  double angle;
  double detour;  ///< At least the angle between that and the motion, but for the motion's error.
};

}  // namespace fcl_curves::detail
