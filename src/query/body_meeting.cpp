#include "query/body_meeting.h"

#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/curves/combinations.h"
#include "query/pair.h"

namespace fcl_curves::detail {
namespace {

RobotMotion onCommonClock(const RigidBody& body, const RigidMotion& motion, double time_offset) {
  return RobotMotion(body.asRobot(), JointState())
      .withRoot(time_offset == 0 ? motion : FrameMotion::of(motion)->delayed(time_offset));
}

// A ball's path takes its object's pose as it is, which need not be rigid.
RobotMotion motionOfVehicle(const Flight& flight) {
  const Vehicle& vehicle = flight.vehicle();
  if (const SweptBody* const body = flight.body()) {
    if (vehicle.time_offset == 0) return body->asRobotMotion();
    return onCommonClock(body->body(), body->motion(), vehicle.time_offset);
  }
  const Eigen::Affine3d X_WC(vehicle.path->getTransform().matrix());
  return onCommonClock(
      RigidBody(std::make_shared<fcl::Sphered>(flight.radius())),
      RigidMotion::fixed(makeAffineImage(requireCurve(*vehicle.path).curve(), X_WC)),
      vehicle.time_offset);
}

Tree treeOfVehicle(const Flight& flight, const RobotMotion& motion) {
  return flight.body() != nullptr ? Tree(motion, flight.vehicle().path->getTransform())
                                  : Tree(motion);
}

RobotOptions withoutWindow(const QueryOptions& options) {
  RobotOptions full;
  static_cast<QueryOptions&>(full) = options;
  full.window.reset();
  return full;
}

}  // namespace

BodyMeeting::BodyMeeting(const Flight& flight, const Flight& other, Interval window,
                         const QueryOptions& options)
    : other_(other),
      last_(window.upper),
      motion_(motionOfVehicle(flight)),
      other_motion_(motionOfVehicle(other)),
      query_(treeOfVehicle(flight, motion_), treeOfVehicle(other, other_motion_),
             timesTogether(flight, other, window), withoutWindow(options)) {}

FirstViolation BodyMeeting::first(double margin) const {
  auto result = named<FirstViolation>(query_.first(margin));
  if (result.verdict == Verdict::kClear) result.t = last_;
  return result;
}

Violations BodyMeeting::violations(double margin) const {
  Violations all = query_.violations(margin);
  for (Violations::Stretch& stretch : all.stretches) stretch = named(stretch);
  return all;
}

}  // namespace fcl_curves::detail
