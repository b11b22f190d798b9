#include "ompl/car_paths.h"

#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>
#include <ompl/config.h>

#include "fcl_curves/curves/vehicle_paths.h"
#include "ompl/states.h"

namespace fcl_curves::detail {
namespace {

using ompl::base::DubinsStateSpace;
using ompl::base::ReedsSheppStateSpace;
using ompl::base::State;

// OMPL 2 gave both solvers one name.
#if OMPL_MAJOR_VERSION >= 2
template <typename Space>
auto solve(const Space& space, const State* from, const State* to) {
  return space.getPath(from, to);
}
#else
auto solve(const DubinsStateSpace& space, const State* from, const State* to) {
  return space.dubins(from, to);
}
auto solve(const ReedsSheppStateSpace& space, const State* from, const State* to) {
  return space.reedsShepp(from, to);
}
#endif

// A path points to the first of its segments' types, or since OMPL 1.7 to a vector of them.
template <typename Type>
Type typeAt(const Type* types, int i) {
  return types[i];
}
template <typename Type>
Type typeAt(const std::vector<Type>* types, int i) {
  return (*types)[i];
}

// OMPL measures segments in turning radii, and shows the radius only as distance over length.
std::shared_ptr<const Curve> drive(const ompl::base::StateSpace& space, const State* from,
                                   const State* to, std::vector<PathSegment> segments,
                                   double length) {
  const double radius = length > 0 ? space.distance(from, to) / length : 1;
  for (PathSegment& segment : segments) segment.length *= radius;
  const auto* start = from->as<ompl::base::SE2StateSpace::StateType>();
  return makeReedsSheppPath({start->getX(), start->getY(), start->getYaw()}, radius, segments);
}

// A symmetric space may choose the path from `to` to `from`, and drive it backwards.
std::shared_ptr<const Curve> dubinsPath(const DubinsStateSpace& space, const State* from,
                                        const State* to) {
  auto path = solve(space, from, to);
  bool reverse = false;
  if (space.hasSymmetricInterpolate()) {
    const auto back = solve(space, to, from);
    reverse = back.length() < path.length();
    if (reverse) path = back;
  }
  std::vector<PathSegment> segments;
  for (int k = 0; k < 3; ++k) {
    const int i = reverse ? 2 - k : k;
    const auto type = typeAt(path.type_, i);
    segments.push_back({type == DubinsStateSpace::DUBINS_LEFT    ? Steering::kLeft
                        : type == DubinsStateSpace::DUBINS_RIGHT ? Steering::kRight
                                                                 : Steering::kStraight,
                        reverse ? -path.length_[i] : path.length_[i]});
  }
  return drive(space, from, to, std::move(segments), path.length());
}

std::shared_ptr<const Curve> reedsSheppPath(const ReedsSheppStateSpace& space, const State* from,
                                            const State* to) {
  const auto path = solve(space, from, to);
  std::vector<PathSegment> segments;
  for (int i = 0; i < 5 && typeAt(path.type_, i) != ReedsSheppStateSpace::RS_NOP; ++i) {
    const auto type = typeAt(path.type_, i);
    segments.push_back({type == ReedsSheppStateSpace::RS_LEFT    ? Steering::kLeft
                        : type == ReedsSheppStateSpace::RS_RIGHT ? Steering::kRight
                                                                 : Steering::kStraight,
                        path.length_[i]});
  }
  return drive(space, from, to, std::move(segments), path.length());
}

}  // namespace

bool isCar(const ompl::base::StateSpace& space) {
  return dynamic_cast<const DubinsStateSpace*>(&space) != nullptr ||
         dynamic_cast<const ReedsSheppStateSpace*>(&space) != nullptr;
}

std::shared_ptr<const Curve> carPath(const ompl::base::StateSpace& space, const State* from,
                                     const State* to) {
  // OMPL's solvers assert on a pose that is not finite.
  requireFinite(kValidator, "coordinate", valuesOf(space, from));
  requireFinite(kValidator, "coordinate", valuesOf(space, to));
  if (const auto* dubins = dynamic_cast<const DubinsStateSpace*>(&space)) {
    return dubinsPath(*dubins, from, to);
  }
  return reedsSheppPath(dynamic_cast<const ReedsSheppStateSpace&>(space), from, to);
}

}  // namespace fcl_curves::detail
