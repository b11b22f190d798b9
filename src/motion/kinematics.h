#pragma once

#include <cstddef>
#include <vector>

#include "fcl_curves/robot/motion.h"
#include "motion/joint_spline.h"
#include "motion/skeleton.h"

// Forward kinematics along a joint trajectory, and the bound on how far a link's points stray from
// their chords between two instants. docs/robots.md derives that bound.

namespace fcl_curves::detail {

/// A body at an instant.
struct BodyState {
  Placement pose;       ///< In the world.
  double position = 0;  ///< Of its joint.
};

/// What a body's joint does during a span.
struct JointStep {
  double step = 0;    ///< The magnitude of the difference between its ends.
  double detour = 0;  ///< At least its distance from the line between them, at equal times.
};

/// How far the points of a body stray from their chords during a span, as seen from another body.
/// At the fraction s of the span, the point at distance r from a chosen centre is within
///
///     4 s (1 - s) bend + detour + r per_radius + Kinematics::error()
///
/// of the place at the fraction s between its two ends.
struct MotionBound {
  double bend = 0;
  double detour = 0;
  double per_radius = 0;

  double within(double radius) const { return bend + detour + radius * per_radius; }
};

/// Forward kinematics along a trajectory, and bounds on what happens between two instants. The
/// arrays hold one element for each body of the skeleton.
class Kinematics {
 public:
  Kinematics(Robot robot, const JointTrajectory& trajectory, const JointState& state);

  static const Kinematics& of(const RobotMotion& motion) { return *motion.kinematics_; }

  const Robot& robot() const { return robot_; }
  const Skeleton& skeleton() const { return skeleton_; }
  const JointSpline& spline() const { return spline_; }

  /// Places every body at time `t`.
  void place(double t, BodyState* bodies) const;

  void measure(Interval span, const BodyState* start, const BodyState* end, JointStep* steps) const;

  /// The motion bound of the body at the end of `chain`, about a centre in that body's frame.
  MotionBound motionBound(const std::vector<int>& chain, int body, const Eigen::Vector3d& center,
                          const BodyState* start, const BodyState* end,
                          const JointStep* steps) const;

  /// The velocity of a point in a body's frame, and a bound on its magnitude over a span.
  Eigen::Vector3d velocity(int body, const Eigen::Vector3d& point, double t) const;
  double speed(int body, const Eigen::Vector3d& point, Interval span) const;

  /// At least the distance from the world's origin to any link's, at all times, but for rounding.
  double length() const { return length_; }

  /// At least the rounding error in the place of a point within `reach` of its link's origin, in
  /// the world or in another body's frame, together with that of its motion bound.
  double error(double reach) const { return angle_error_ * (length_ + reach) + slide_error_; }

 private:
  /// A body's joint is at multiplier * the spline's column + offset.
  struct Drive {
    int column = -1;  ///< -1 for a joint that stands still.
    double multiplier = 0;
    double offset = 0;
  };

  /// Calls visit(joint, reach, reach per radius) from the end of the chain back to its start.
  template <typename Visit>
  void forEachReach(const std::vector<int>& chain, int body, const Eigen::Vector3d& center,
                    const BodyState* start, const BodyState* end, const JointStep* steps,
                    const Visit& visit) const;

  void checkFollowers(const JointTrajectory& trajectory) const;

  Robot robot_;
  const Skeleton& skeleton_;
  JointSpline spline_;
  std::vector<Drive> drives_;
  double length_ = 0;
  double angle_error_ = 0;
  double slide_error_ = 0;
};

}  // namespace fcl_curves::detail
