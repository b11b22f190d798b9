#include "motion/fcl_motion.h"

#include <typeinfo>

#include <fcl/math/motion/interp_motion.h>
#include <fcl/math/motion/screw_motion.h>
#include <fcl/math/motion/spline_motion.h>
#include <fcl/math/motion/translation_motion.h>

#include "curve/tangents.h"
#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/curves/trigonometric.h"
#include "math/require.h"
#include "motion/frame_motion.h"

namespace fcl_curves::detail {
namespace {

// The frame moves by `velocity`, and turns by `angle` about a unit axis, from which its origin is
// `lever` away. All are in the world.
struct EvenMotion {
  Placement start;
  Eigen::Vector3d velocity;
  Eigen::Vector3d axis = Eigen::Vector3d::UnitZ();
  double angle = 0;
  Eigen::Vector3d lever = Eigen::Vector3d::Zero();
};

// The origin is at start + t velocity + sin(angle t) along + (cos(angle t) - 1) across. A screw
// with a small angle has its axis far away, where that sum would cancel. Its Taylor polynomial of
// degree 8 then errs by less than 1e-21 of the travel.
std::shared_ptr<const Curve> originPath(const EvenMotion& motion) {
  const Eigen::Vector3d along = motion.axis.cross(motion.lever);
  const Eigen::Vector3d across = along.cross(motion.axis);
  if (motion.angle > 0.01 && !along.isZero(0)) {
    return makeTrigonometricCurve(motion.start.translation - across,
                                  {{motion.angle, across, along}}, {0, 1}, motion.velocity);
  }
  std::vector<Eigen::Vector3d> powers{motion.start.translation,
                                      motion.velocity + motion.angle * along};
  double factor = motion.angle;
  for (int k = 2; k <= 8 && !along.isZero(0); ++k) {
    factor *= (k % 2 == 0 ? -motion.angle : motion.angle) / k;
    powers.emplace_back(factor * (k % 2 == 0 ? across : along));
  }
  return std::make_shared<Bezier>(bernsteinOfPowers(powers));
}

// Rounding: the base, the axis and the angle each err by less than 16 kEps.
RigidMotion rigidMotionOf(const EvenMotion& motion) {
  requireNonNegative("continuousCollide", "a motion's angle", motion.angle);
  requireFinite("continuousCollide", "a motion's velocity", motion.velocity);
  requireFinite("continuousCollide", "a motion's reference point", motion.lever);
  Turn turn{{0, 1}, Eigen::Quaterniond(motion.start.rotation).normalized()};
  turn.axis = (motion.start.rotation.transpose() * motion.axis).normalized();
  turn.turn = turn.rate = motion.angle;
  turn.error = 48 * kEps;
  return FrameMotion::make(originPath(motion), makeTurns({turn}));
}

Placement startOfFcl(const fcl::MotionBase<double>& motion) {
  fcl::Transform3d pose = fcl::Transform3d::Identity();
  motion.integrate(0);
  motion.getCurrentTransform(pose);
  return rigidPlacement(pose);
}

// The place and the rotation vector are uniform cubic B-splines, whose points FCL keeps protected.
struct SplineAccess : fcl::SplineMotion<double> {
  static RigidMotion convert(const fcl::SplineMotion<double>& motion) {
    const auto spline = [](const Eigen::Vector3d* points) {
      return std::make_shared<BSpline>(3, std::vector(points, points + 4),
                                       std::vector<double>{-3, -2, -1, 0, 1, 2, 3, 4});
    };
    return FrameMotion::make(spline(motion.*&SplineAccess::Td),
                             makeRotationCurve(spline(motion.*&SplineAccess::Rd), false));
  }
};

// A derived class may move in any other way.
template <typename Motion>
const Motion* exactly(const fcl::MotionBase<double>* motion) {
  return typeid(*motion) == typeid(Motion) ? static_cast<const Motion*>(motion) : nullptr;
}

}  // namespace

RigidMotion fromFclMotion(const fcl::MotionBase<double>* motion) {
  if (motion == nullptr) refuse("continuousCollide", "a motion is null");
  if (const auto* line = exactly<fcl::TranslationMotion<double>>(motion)) {
    return rigidMotionOf({startOfFcl(*line), line->getVelocity()});
  }
  if (const auto* even = exactly<fcl::InterpMotion<double>>(motion)) {
    const Placement start = startOfFcl(*even);
    return rigidMotionOf({start, even->getLinearVelocity(), even->getAngularAxis(),
                          even->getAngularVelocity(),
                          -(start.rotation * even->getReferencePoint())});
  }
  if (const auto* screw = exactly<fcl::ScrewMotion<double>>(motion)) {
    const Placement start = startOfFcl(*screw);
    const Eigen::Vector3d velocity = screw->getLinearVelocity() * screw->getAxis();
    if (screw->getAngularVelocity() == 0) return rigidMotionOf({start, velocity});
    return rigidMotionOf({start, velocity, screw->getAxis(), screw->getAngularVelocity(),
                          start.translation - screw->getAxisOrigin()});
  }
  if (const auto* spline = exactly<fcl::SplineMotion<double>>(motion)) {
    return SplineAccess::convert(*spline);
  }
  refuse("continuousCollide", "a motion is not of one of FCL's four classes, so it has no bound");
}

// FCL's own InterpMotion between two poses leaves its reference point unset, and its ScrewMotion
// without a turn misses the second pose.
RigidMotion fromFclPoses(const fcl::Transform3d& start, const fcl::Transform3d& end,
                         fcl::CCDMotionType type) {
  const Placement from = rigidPlacement(start);
  const Placement to = rigidPlacement(end);
  const Eigen::Vector3d travel = to.translation - from.translation;
  if (type == fcl::CCDM_TRANS) return rigidMotionOf({from, travel});
  if (type != fcl::CCDM_LINEAR && type != fcl::CCDM_SCREW) {
    refuse("continuousCollide",
           "FCL defines no spline between two poses; pass fcl::SplineMotion objects instead");
  }
  const Eigen::AngleAxisd turn(to.rotation * from.rotation.transpose());
  const Eigen::Vector3d& axis = turn.axis();
  if (type == fcl::CCDM_LINEAR || turn.angle() < 1e-10) {
    return rigidMotionOf({from, travel, axis, turn.angle()});
  }
  return rigidMotionOf({from, travel.dot(axis) * axis, axis, turn.angle(),
                        -0.5 * (travel + axis.cross(travel) / std::tan(0.5 * turn.angle()))});
}

}  // namespace fcl_curves::detail
