// The validator for a rigid body: the way between two poses is a RigidMotion.

#include <ompl/base/SpaceInformation.h>
#include <ompl/base/spaces/SE2StateSpace.h>
#include <ompl/base/spaces/SE3StateSpace.h>

#include "fcl_curves/curves/waypoints.h"
#include "fcl_curves/ompl.h"
#include "fcl_curves/queries.h"
#include "ompl/car_paths.h"
#include "ompl/states.h"
#include "query/body_query.h"

namespace fcl_curves {
namespace {

namespace ob = ompl::base;

struct BodyPose {
  Eigen::Vector3d place;
  Eigen::Quaterniond orientation;

  // At least the distance between the two places of any point within `reach` of the origin.
  double offsetFrom(const fcl::Transform3d& other, double reach) const {
    return (other.translation() - place).norm() +
           reach * (other.linear() - orientation.normalized().toRotationMatrix()).norm();
  }
};

bool isSpatial(const ob::StateSpace& space) {
  return dynamic_cast<const ob::SE3StateSpace*>(&space) != nullptr;
}

BodyPose bodyPoseOf(const ob::StateSpace& space, const ob::State* state) {
  if (isSpatial(space)) {
    const auto* pose = state->as<ob::SE3StateSpace::StateType>();
    const auto& q = pose->rotation();
    return {{pose->getX(), pose->getY(), pose->getZ()}, {q.w, q.x, q.y, q.z}};
  }
  const auto* pose = state->as<ob::SE2StateSpace::StateType>();
  return {{pose->getX(), pose->getY(), 0},
          Eigen::Quaterniond(Eigen::AngleAxisd(pose->getYaw(), Eigen::Vector3d::UnitZ()))};
}

// On a domain that starts at zero.
RigidMotion motionBetween(const ob::StateSpace& space, const ob::State* from, const ob::State* to) {
  const BodyPose start = bodyPoseOf(space, from);
  const BodyPose end = bodyPoseOf(space, to);
  if (from != to && detail::isCar(space)) {
    const std::shared_ptr<const Curve> path = detail::carPath(space, from, to);
    if (path->domain().width() > 0) return RigidMotion::alongPath(path);
  } else if (from != to) {
    const auto line = makePolyline({start.place, end.place});
    if (isSpatial(space)) {
      return RigidMotion::withQuaternions(line, {start.orientation, end.orientation});
    }
    // Which way a half turn goes depends on the yaws as they are written.
    return RigidMotion::withYaws(line, {from->as<ob::SE2StateSpace::StateType>()->getYaw(),
                                        to->as<ob::SE2StateSpace::StateType>()->getYaw()});
  }
  return RigidMotion::fixed(makePolyline({start.place}), start.orientation);
}

}  // namespace

BodyMotionValidator::BodyMotionValidator(const ob::SpaceInformationPtr& space, RigidBody body,
                                         Obstacles obstacles, double margin,
                                         const QueryOptions& options)
    : ProvenMotionValidator(space, options),
      body_(std::move(body)),
      obstacles_(std::move(obstacles)),
      margin_(margin),
      options_(options) {
  const ob::StateSpace& states = *si_->getStateSpace();
  if (!isSpatial(states) && dynamic_cast<const ob::SE2StateSpace*>(&states) == nullptr) {
    detail::refuse(detail::kValidator,
                   "the space '" + states.getName() +
                       "' is not SE(2), SE(3), a Dubins space or a Reeds-Shepp space");
  }
  // Whatever the queries refuse is refused here, not in the middle of planning.
  sweep(RigidMotion::still(fcl::Transform3d::Identity()), margin_, false);
}

FirstViolation BodyMotionValidator::sweep(const RigidMotion& motion, double margin,
                                          bool locate) const {
  GeometryOptions geometry;
  geometry.register_with_fcl = false;
  const fcl::CollisionObjectd swept(std::make_shared<SweptBody>(body_, motion, geometry));
  if (locate) return firstViolation(swept, obstacles_, margin, options_);
  return {checkClearance(swept, obstacles_, margin, options_).verdict, 0, std::nullopt, 0};
}

FirstViolation BodyMotionValidator::prove(const ob::State* from, const ob::State* to,
                                          bool locate) const {
  const ob::StateSpacePtr& space = si_->getStateSpace();
  const RigidMotion motion = motionBetween(*space, from, to);
  if (from == to) return sweep(motion, margin_, locate);
  const double length = motion.domain().upper;
  const double reach = detail::reachOf(body_);
  ob::ScopedState<> between(space);
  space->interpolate(from, to, detail::kProbe, between.get());
  const BodyPose probe = bodyPoseOf(*space, between.get());
  // OMPL takes orientations within 1e-4 rad of each other for equal, and its car paths may miss
  // their goal a little. Either way the body then jumps, and the margin grows by the jump.
  double jump = bodyPoseOf(*space, to).offsetFrom(motion.pose(length), reach);
  const double miss = probe.offsetFrom(motion.pose(detail::kProbe * length), reach);
  if (!detail::agrees(miss, probe.place.norm() + length + reach)) {
    if (!isSpatial(*space) || miss > 1e-4 * reach) detail::refuseInterpolation(*space);
    jump += miss / detail::kProbe;
  }
  FirstViolation first = sweep(motion, margin_ + jump, locate);
  first.t = length > 0 ? first.t / length : 0;
  return first;
}

}  // namespace fcl_curves
