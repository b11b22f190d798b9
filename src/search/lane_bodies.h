#pragma once

#include <array>

#include "motion/lane_robot.h"

// Forward kinematics in eight lanes: each body's pose and twist at the middles of the spans, and a
// bound on the remainder e. See lane_pass.h.

namespace fcl_curves::detail {

/// A FrameArc, of which lane k has the part within half[k] of s = middle[k]. All places in the
/// lanes are measured from its `origin`.
struct LaneRoot {
  Eigen::Vector3d origin;
  Eigen::Vector3f slope;
  Eigen::Vector3f bend;
  Eigen::Matrix3f start;
  Eigen::Vector3f axis;
  float angle;
  float detour;
  float turn_detour;
  Floats middle;
  Floats half;
};

/// What the joints do in the lanes: joint i is within detour[i] of middle[i] + s step[i].
struct LaneJoints {
  std::array<Floats, LaneRobot::kMaxBodies> middle;
  std::array<Floats, LaneRobot::kMaxBodies> step;
  std::array<Floats, LaneRobot::kMaxBodies> detour;  ///< Read only with `has_detours`.
  bool has_detours;
  /// The sum over the joints of the largest position of each, for the rounding. That of a slide
  /// counts as a share of the robot's reach. Each may err by 16 kFloatUnit of it.
  float magnitude;
  bool has_root = false;  ///< If not, the root is the world.
  LaneRoot root;
};

/// A body in the world.
struct LaneBody {
  Floats3 x, y, z;  // Its axes.
  Floats3 origin;
  Floats3 spin;  // A point p moves at drift + spin x p.
  Floats3 drift;
  // Sums over the joints from the world to here: of the steps of those that turn and of those that
  // slide, and of their detours.
  Floats turn, slide, turn_detour, slide_detour;
  Floats deviation;  // At least |e| for the origin.

  FCL_CURVES_INLINE Floats3 rotated(const float* v) const {
    return Floats(v[0]) * x + Floats(v[1]) * y + Floats(v[2]) * z;
  }
  FCL_CURVES_INLINE Floats3 placed(const Eigen::Vector3f& p) const {
    return origin + Floats(p.data()[0]) * x + Floats(p.data()[1]) * y + Floats(p.data()[2]) * z;
  }
  // How |e| grows with the distance from the origin.
  FCL_CURVES_INLINE Floats deviationPerLength() const { return 0.5F * turn * turn + turn_detour; }
};

/// The motion of one body as seen from another.
struct Twist {
  Floats3 spin;
  Floats3 drift;

  FCL_CURVES_INLINE Floats3 at(const Floats3& p) const { return drift + cross(spin, p); }
};

class LaneBodies {
 public:
  // The bound on |e|. With the joints on their straight lines, the second derivative of a point at
  // the distance r from a body's origin is at most that of the origin plus turn^2 r, as in step 3
  // of the robot's bound: each joint adds step (step + 2 turn before it). A slide adds 2 turn step.
  // Half of that bounds Taylor's remainder. The detours move the point by their sum times its
  // distance.
  //
  // Rounding, in kFloatUnit. A joint adds to the error of a rotation 68 for its sine and cosine, 16
  // for the products and 16 times its position. With 12 for the translations, a point errs by
  //
  //     E = reach (96 (depth + 1) + 16 magnitude).
  //
  // A velocity sums steps times axes times differences of points, and errs by 4 E for each unit of
  // turn, and of slide / reach. Two bodies double that. The bounds on |e| sum positive terms, whose
  // relative error is under 1e-4, or take differences that err as a velocity does, times the turn.
  // What is left of the factor 3 covers the final comparisons. A root counts as three joints: two
  // for its turn, and one for its path and for shifting the obstacles to its origin.
  FCL_CURVES_INLINE LaneBodies(const LaneRobot& robot, const LaneJoints& joints, float margins) {
    const Floats zero = 0.0F;
    auto reach = static_cast<float>(robot.reach);
    Floats travel = zero;
    if (joints.has_root) {
      placeRoot(joints.root);
      reach += joints.root.slope.norm() + joints.root.bend.norm() + joints.root.detour;
      const LaneBody& root = bodies_[0];
      travel = root.turn + root.turn_detour + 2.0F * joints.root.half + root.deviation / reach;
    } else {
      const Floats3 none{zero, zero, zero};
      bodies_[0] = {{1.0F, zero, zero},
                    {zero, 1.0F, zero},
                    {zero, zero, 1.0F},
                    none,
                    none,
                    none,
                    zero,
                    zero,
                    zero,
                    zero,
                    zero};
    }
    // Apart from the chain of poses, the sines need not wait for each other.
    std::array<Floats, LaneRobot::kMaxBodies> sines;
    std::array<Floats, LaneRobot::kMaxBodies> cosines;
    for (std::size_t i = 1; i < robot.joints.size(); ++i) {
      if (!robot.joints[i].slides) sineAndCosine(joints.middle[i], sines[i], cosines[i]);
    }
    for (std::size_t i = 1; i < robot.joints.size(); ++i) {
      const LaneRobot::Joint& joint = robot.joints[i];
      const LaneBody& parent = bodies_[joint.parent];
      LaneBody& body = bodies_[i];
      const Floats3 x = parent.rotated(joint.rotation.data());
      const Floats3 y = parent.rotated(joint.rotation.data() + 3);
      body.z = parent.rotated(joint.rotation.data() + 6);
      body.origin = parent.placed(joint.translation);
      const Floats3 along = joints.step[i] * body.z;
      const Floats step = absolute(joints.step[i]);
      const Floats detour = joints.has_detours ? joints.detour[i] : zero;
      body.deviation = parent.deviation + joint.length * parent.deviationPerLength();
      if (joint.slides) {
        body.x = x;
        body.y = y;
        body.origin = body.origin + joints.middle[i] * body.z;
        body.spin = parent.spin;
        body.drift = parent.drift + along;
        body.turn = parent.turn;
        body.turn_detour = parent.turn_detour;
        body.slide = parent.slide + step;
        body.slide_detour = parent.slide_detour + detour;
        body.deviation = body.deviation + parent.turn * step + detour;
      } else {
        body.x = cosines[i] * x + sines[i] * y;
        body.y = cosines[i] * y - sines[i] * x;
        body.spin = parent.spin + along;
        body.drift = parent.drift + cross(body.origin, along);
        body.turn = parent.turn + step;
        body.turn_detour = parent.turn_detour + detour;
        body.slide = parent.slide;
        body.slide_detour = parent.slide_detour;
      }
      travel = travel + (step + detour) * (joint.slides ? 1 / reach : 1.0F);
    }
    const auto unit = static_cast<float>(kFloatUnit);
    const auto depth = static_cast<float>(robot.depth + (joints.has_root ? 4 : 1));
    const float point_error = unit * reach * (96 * depth + 16 * joints.magnitude);
    still_error_ = 3 * point_error + 16 * unit * margins;
    error_ = still_error_ + 3 * point_error * travel * (4.0F + travel);
  }

  const LaneBody& operator[](int body) const { return bodies_[body]; }
  /// At least the error of a distance in the middle of a span, and of one anywhere in it.
  float stillError() const { return still_error_; }
  const Floats& error() const { return error_; }

 private:
  // The parabola leaves its tangent by half^2 bend, and the axes turn by Rodrigues' formula. The
  // slide comes before all turns, so it adds nothing else to any bound.
  FCL_CURVES_INLINE void placeRoot(const LaneRoot& root) {
    LaneBody& body = bodies_[0];
    Floats sine;
    Floats cosine;
    sineAndCosine(0.5F * root.angle * (root.middle + 1.0F), sine, cosine);
    const auto turned = [&](const Eigen::Vector3f& v) __attribute__((always_inline)) {
      const Eigen::Vector3f along = root.axis.dot(v) * root.axis;
      return inAllLanes(along) + cosine * inAllLanes(v - along) +
             sine * inAllLanes(root.axis.cross(v));
    };
    body.x = turned(root.start.col(0));
    body.y = turned(root.start.col(1));
    body.z = turned(root.start.col(2));
    const Floats3 bent = root.middle * inAllLanes(root.bend);
    const Floats3 secant = inAllLanes(root.slope) + bent;
    body.origin = root.middle * secant;
    body.turn = 0.5F * root.angle * root.half;
    body.spin = body.turn * inAllLanes(root.axis);
    body.drift = root.half * (secant + bent) + cross(body.origin, body.spin);
    body.turn_detour = root.turn_detour;
    body.slide = body.slide_detour = 0.0F;
    body.deviation = root.half * root.half * root.bend.norm() + root.detour;
  }

  float still_error_;
  Floats error_;
  alignas(32) std::array<LaneBody, LaneRobot::kMaxBodies> bodies_;
};

}  // namespace fcl_curves::detail
