#pragma once

#include <cstddef>
#include <vector>

#include "fcl_curves/robot/motion.h"
#include "motion/frame_motion.h"
#include "motion/joint_spline.h"
#include "motion/skeleton.h"

// Forward kinematics along a joint trajectory, and the bound on how far a link's points stray from
// their chords between two instants. docs/robot-method.md derives that bound.

namespace fcl_curves::detail {

/// A body at an instant.
struct BodyState {
  Placement pose;       ///< In the world.
  double position = 0;  ///< Of its joint.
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

/// The motion bound of the body at the end of `chain`, about a centre in that body's frame. The
/// arrays hold one element for each body, and `rounding` is at least the error in their places.
MotionBound motionBound(const std::vector<int>& chain, int body, const Eigen::Vector3d& center,
                        double rounding, const BodyState* start, const BodyState* end,
                        const JointStep* steps);

/// Forward kinematics along a trajectory, and bounds on what happens between two instants. The
/// arrays hold one element for each body of the skeleton.
class Kinematics {
 public:
  Kinematics(Robot robot, const JointTrajectory& trajectory, const JointState& state);

  static const Kinematics& of(const RobotMotion& motion) { return *motion.kinematics_; }

  const Robot& robot() const { return robot_; }
  const Skeleton& skeleton() const { return skeleton_; }
  const JointSpline& spline() const { return spline_; }

  /// Null if the root link is the world. Only a Forest bounds its motion.
  const FrameMotion* root() const { return root_.get(); }
  void setRoot(const RigidMotion& root) { root_ = FrameMotion::of(root); }

  /// The times of the joints and of the root. Outside its own, each waits.
  Interval domain() const {
    return root_ ? jointDomain(spline_.domain(), root_->domain()) : spline_.domain();
  }

  /// A time inside the span at which the motion is not smooth, or else the middle.
  double splitPoint(Interval span) const;

  /// Places every body at time `t`, with the root at the given pose.
  void place(double t, BodyState* bodies, const Placement& X_WR = {}) const;

  void measure(Interval span, const BodyState* start, const BodyState* end, JointStep* steps) const;

  /// The velocity against the root of a point in a body's frame, and a bound on its magnitude.
  Eigen::Vector3d velocity(int body, const Eigen::Vector3d& point, double t) const;
  double speed(int body, const Eigen::Vector3d& point, Interval span) const;

  /// At least the distance from the root's origin to any link's, at all times, but for rounding.
  double length() const { return length_; }

  /// At least the rounding error in the place of a point within `reach` of its link's origin, in
  /// the world or in another body's frame, together with that of its motion bound.
  double error(double reach) const { return angle_error_ * (length_ + reach) + slide_error_; }

  /// The same with the root's motion, in a frame whose origin is within `offset` of the world's.
  double worldError(double reach, double offset) const;

 private:
  /// A body's joint is at multiplier * the spline's column + offset.
  struct Drive {
    int column = -1;  ///< -1 for a joint that stands still.
    double multiplier = 0;
    double offset = 0;
  };

  void checkFollowers(const JointTrajectory& trajectory) const;

  Robot robot_;
  const Skeleton& skeleton_;
  JointSpline spline_;
  std::shared_ptr<const FrameMotion> root_;
  std::vector<Drive> drives_;
  double length_ = 0;
  double angle_error_ = 0;
  double slide_error_ = 0;
};

}  // namespace fcl_curves::detail
