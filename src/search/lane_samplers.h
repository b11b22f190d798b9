#pragma once

#include "motion/forest.h"
#include "motion/frame_arc.h"
#include "search/first_pass.h"

// A RobotMotion, as the first pass reads it.

namespace fcl_curves::detail {

/// Its joints. A spline is within its detour of the line between the ends of each lane.
class SplineSampler final : public JointSampler {
 public:
  explicit SplineSampler(const Kinematics& kinematics) : kinematics_(kinematics) {}

  bool sample(const LaneRobot& robot, Interval span, LaneJoints& joints) const override;

 private:
  const Kinematics& kinematics_;
};

/// Its joints and its root, between two moments. Within a turn on the spot, the spans are shares of
/// that turn in the place of times.
class RootSampler final : public JointSampler {
 public:
  /// The forest has one tree, whose root has a motion.
  RootSampler(const Forest& forest, const LaneRobot& robot, Moment from, Moment to);

  /// False if the root strays too far from a FrameArc for a look to pay.
  bool isSmooth() const { return whole_.has_value(); }

  Interval window() const {
    return isOnTheSpot() ? Interval{from_.turned, to_.turned} : Interval{from_.t, to_.t};
  }
  Interval timesOf(Interval span) const { return isOnTheSpot() ? Interval{to_.t, to_.t} : span; }

  bool sample(const LaneRobot& robot, Interval span, LaneJoints& joints) const override;

 private:
  bool isOnTheSpot() const { return from_.t == to_.t && root_.turnsAt(to_.t); }
  std::optional<FrameArc> arcOver(const LaneRobot& robot, Interval span) const;

  const Forest& forest_;
  const FrameMotion& root_;
  Moment from_;
  Moment to_;
  std::optional<FrameArc> whole_;
};

}  // namespace fcl_curves::detail
