// The validator for a ball: the path of its centre between two states is a curve with a radius.

#include <ompl/base/SpaceInformation.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/curves/waypoints.h"
#include "fcl_curves/ompl.h"
#include "fcl_curves/queries.h"
#include "ompl/car_paths.h"
#include "ompl/states.h"

namespace fcl_curves {
namespace {

namespace ob = ompl::base;

using detail::agrees;
using detail::carPath;
using detail::isCar;
using detail::kProbe;
using detail::probe;
using detail::refuseInterpolation;
using detail::valuesOf;

Eigen::Vector3d centerOf(const ob::StateSpace& space, const std::vector<double>& values) {
  return {values[0], values[1], isCar(space) || values.size() == 2 ? 0 : values[2]};
}

// The path of the ball's centre, on a domain that starts at zero.
std::shared_ptr<const Curve> centerPath(const ob::StateSpace& space, const ob::State* from,
                                        const ob::State* to) {
  const Eigen::Vector3d start = centerOf(space, valuesOf(space, from));
  const Eigen::Vector3d end = centerOf(space, valuesOf(space, to));
  if (from == to) return makePolyline({start});
  return isCar(space) ? carPath(space, from, to) : makePolyline({start, end});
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
    detail::refuse(detail::kValidator,
                   "the space '" + states.getName() +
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
