#include "fcl_curves/ompl.h"

#include <cmath>

#include <ompl/base/ScopedState.h>
#include <ompl/base/SpaceInformation.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/curves/vehicle_paths.h"
#include "fcl_curves/curves/waypoints.h"
#include "fcl_curves/queries.h"
#include "math/require.h"
#include "ompl/states.h"

namespace fcl_curves {
namespace {

namespace ob = ompl::base;

using detail::agrees;
using detail::kProbe;
using detail::probe;
using detail::refuseInterpolation;
using detail::valuesOf;

constexpr const char* kWho = "MotionValidator";

const ob::SpaceInformationPtr& required(const ob::SpaceInformationPtr& space) {
  if (!space) detail::refuse(kWho, "the space information is null");
  return space;
}

// The state that this thread has just proven clear, while the space's checker is asked about it.
// That checker is often isClear(), behind a function that cannot be recognised.
struct ProvenState {
  const ProvenMotionValidator* validator = nullptr;
  const ob::State* state = nullptr;
};
thread_local ProvenState proven_state;

PlanarPose poseOf(const ob::State* state) {
  const auto* pose = state->as<ob::SE2StateSpace::StateType>();
  return {pose->getX(), pose->getY(), pose->getYaw()};
}

// OMPL measures segments in turning radii, and shows the radius only as distance over length.
std::shared_ptr<const Curve> drive(const ob::StateSpace& space, const ob::State* from,
                                   const ob::State* to, std::vector<PathSegment> segments,
                                   double length) {
  const double radius = length > 0 ? space.distance(from, to) / length : 1;
  for (PathSegment& segment : segments) segment.length *= radius;
  return makeReedsSheppPath(poseOf(from), radius, segments);
}

// A symmetric space may choose the path from `to` to `from`, and drive it backwards.
std::shared_ptr<const Curve> dubinsPath(const ob::DubinsStateSpace& space, const ob::State* from,
                                        const ob::State* to) {
  ob::DubinsStateSpace::DubinsPath path = space.dubins(from, to);
  bool reverse = false;
  if (space.hasSymmetricInterpolate()) {
    const ob::DubinsStateSpace::DubinsPath back = space.dubins(to, from);
    reverse = back.length() < path.length();
    if (reverse) path = back;
  }
  std::vector<PathSegment> segments;
  for (int k = 0; k < 3; ++k) {
    const int i = reverse ? 2 - k : k;
    segments.push_back({path.type_[i] == ob::DubinsStateSpace::DUBINS_LEFT    ? Steering::kLeft
                        : path.type_[i] == ob::DubinsStateSpace::DUBINS_RIGHT ? Steering::kRight
                                                                              : Steering::kStraight,
                        reverse ? -path.length_[i] : path.length_[i]});
  }
  return drive(space, from, to, std::move(segments), path.length());
}

std::shared_ptr<const Curve> reedsSheppPath(const ob::ReedsSheppStateSpace& space,
                                            const ob::State* from, const ob::State* to) {
  const ob::ReedsSheppStateSpace::ReedsSheppPath path = space.reedsShepp(from, to);
  std::vector<PathSegment> segments;
  for (int i = 0; i < 5 && path.type_[i] != ob::ReedsSheppStateSpace::RS_NOP; ++i) {
    segments.push_back({path.type_[i] == ob::ReedsSheppStateSpace::RS_LEFT    ? Steering::kLeft
                        : path.type_[i] == ob::ReedsSheppStateSpace::RS_RIGHT ? Steering::kRight
                                                                              : Steering::kStraight,
                        path.length_[i]});
  }
  return drive(space, from, to, std::move(segments), path.length());
}

bool isCar(const ob::StateSpace& space) {
  return dynamic_cast<const ob::DubinsStateSpace*>(&space) != nullptr ||
         dynamic_cast<const ob::ReedsSheppStateSpace*>(&space) != nullptr;
}

Eigen::Vector3d centerOf(const ob::StateSpace& space, const std::vector<double>& values) {
  return {values[0], values[1], isCar(space) || values.size() == 2 ? 0 : values[2]};
}

// The path of the ball's centre, on a domain that starts at zero.
std::shared_ptr<const Curve> centerPath(const ob::StateSpace& space, const ob::State* from,
                                        const ob::State* to) {
  const Eigen::Vector3d start = centerOf(space, valuesOf(space, from));
  const Eigen::Vector3d end = centerOf(space, valuesOf(space, to));
  if (from == to) return makePolyline({start});
  if (!isCar(space)) return makePolyline({start, end});
  // OMPL's solvers assert on a pose that is not finite.
  detail::requireFinite(kWho, "coordinate", valuesOf(space, from));
  detail::requireFinite(kWho, "coordinate", valuesOf(space, to));
  if (const auto* dubins = dynamic_cast<const ob::DubinsStateSpace*>(&space)) {
    return dubinsPath(*dubins, from, to);
  }
  return reedsSheppPath(dynamic_cast<const ob::ReedsSheppStateSpace&>(space), from, to);
}

FirstViolation sweep(std::shared_ptr<const Curve> path, double radius, const Obstacles& obstacles,
                     double margin, const QueryOptions& options, bool locate) {
  GeometryOptions geometry;
  geometry.register_with_fcl = false;
  const fcl::CollisionObjectd tube(
      std::make_shared<CurveGeometry>(std::move(path), radius, geometry));
  if (locate) return firstViolation(tube, obstacles, margin, options);
  return {checkClearance(tube, obstacles, margin, options).verdict, 0, std::nullopt, 0};
}

}  // namespace

ProvenMotionValidator::ProvenMotionValidator(const ob::SpaceInformationPtr& space,
                                             const QueryOptions& options)
    : ob::MotionValidator(required(space)) {
  if (options.window) detail::refuse(kWho, "a window would leave a part of each motion unchecked");
}

bool ProvenMotionValidator::isClear(const ob::State* state) const {
  if (proven_state.validator == this && proven_state.state == state) return true;
  return prove(state, state, false).verdict == Verdict::kClear;
}

bool ProvenMotionValidator::isAccepted(const ob::State* state) const {
  if (!si_->getStateValidityChecker()) return true;
  struct Restore {
    ProvenState before;
    ~Restore() { proven_state = before; }
  } const restore{std::exchange(proven_state, {this, state})};
  return si_->isValid(state);
}

bool ProvenMotionValidator::counted(bool valid) const {
  const std::lock_guard<std::mutex> lock(counters_);
  ++(valid ? valid_ : invalid_);
  return valid;
}

bool ProvenMotionValidator::checkMotion(const ob::State* from, const ob::State* to) const {
  return counted(prove(from, to, false).verdict == Verdict::kClear && isAccepted(to));
}

bool ProvenMotionValidator::checkMotion(const ob::State* from, const ob::State* to,
                                        std::pair<ob::State*, double>& last_valid) const {
  const FirstViolation first = prove(from, to, true);
  if (first.verdict == Verdict::kClear && isAccepted(to)) return counted(true);

  // The state at the violation is not valid itself. Step back from it by growing shares, down to
  // `from`. The answer may be written over `from` or `to`, so it is copied last.
  ob::ScopedState<> state(si_->getStateSpace());
  for (int share = 4096; share >= 1; share /= 4) {
    last_valid.second = first.t * (1 - 1.0 / share);
    if (last_valid.second == 0) break;
    si_->getStateSpace()->interpolate(from, to, last_valid.second, state.get());
    if (isClear(state.get()) && isAccepted(state.get())) break;
  }
  const ob::State* answer = last_valid.second == 0 ? from : state.get();
  if (last_valid.first != nullptr && last_valid.first != answer) {
    si_->copyState(last_valid.first, answer);
  }
  return counted(false);
}

BallMotionValidator::BallMotionValidator(const ob::SpaceInformationPtr& space, double radius,
                                         Obstacles obstacles, double margin,
                                         const QueryOptions& options)
    : ProvenMotionValidator(space, options),
      radius_(radius),
      obstacles_(std::move(obstacles)),
      margin_(margin),
      options_(options) {
  const ob::StateSpace& states = *si_->getStateSpace();
  const bool is_point = dynamic_cast<const ob::RealVectorStateSpace*>(&states) != nullptr &&
                        (states.getDimension() == 2 || states.getDimension() == 3);
  if (!is_point && !isCar(states)) {
    detail::refuse(kWho, "the space '" + states.getName() +
                             "' is not R^2, R^3, a Dubins space or a Reeds-Shepp space");
  }
  // Whatever the queries refuse is refused here, not in the middle of planning.
  sweep(makePolyline({Eigen::Vector3d::Zero()}), radius_, obstacles_, margin_, options_, false);
}

FirstViolation BallMotionValidator::prove(const ob::State* from, const ob::State* to,
                                          bool locate) const {
  const ob::StateSpacePtr& space = si_->getStateSpace();
  const std::shared_ptr<const Curve> path = centerPath(*space, from, to);
  const double length = path->domain().upper;
  // OMPL's car paths may miss their goal a little, and then jump to it. A tube that is wider by
  // the jump holds the ball there too.
  const double jump = (path->point(length) - centerOf(*space, valuesOf(*space, to))).norm();
  if (from != to) {
    const Eigen::Vector3d between = centerOf(*space, probe(space, from, to));
    if (!agrees((path->point(kProbe * length) - between).norm(), between.norm() + length)) {
      refuseInterpolation(*space);
    }
  }
  FirstViolation first = sweep(path, radius_ + jump, obstacles_, margin_, options_, locate);
  first.t = length > 0 ? first.t / length : 0;
  return first;
}

}  // namespace fcl_curves
