#include "plugin/requests.h"

#include <algorithm>
#include <limits>

#include "math/require.h"
#include "obstacle/geometry.h"
#include "query/questions.h"

namespace fcl_curves::detail {
namespace {

// FCL's signed distance takes only a depth above the least normal double for one.
constexpr double kLeastDepth = 2 * std::numeric_limits<double>::min();

template <typename Result>
void nameParties(const Parties& parties, std::intptr_t primitive, Result& result) {
  result.o1 = &parties.mover;
  result.o2 = &parties.obstacle;
  result.b1 = Result::NONE;
  result.b2 = primitive;
  if (parties.swapped) {
    std::swap(result.o1, result.o2);
    std::swap(result.b1, result.b2);
  }
}

}  // namespace

// FCL gives contacts only between occupied geometries, and cost unless one is free. A broad-phase
// manager relies on that when it breaks an octree into boxes, unknown ones among them.
Wanted wantedBy(const fcl::CollisionRequestd& request, const fcl::CollisionResultd& result,
                const fcl::CollisionGeometryd& mover, const fcl::CollisionGeometryd& obstacle,
                UnknownSpace unknown_space) {
  requireTolerance(request.gjk_tolerance);
  if (request.num_max_contacts == 0) {
    refuse("fcl::CollisionRequest", "num_max_contacts is 0, so no collision could be reported");
  }
  const bool is_map = isMap(obstacle);
  const bool solid =
      mover.isOccupied() && (is_map || obstacle.isOccupied() ||
                             (unknown_space == UnknownSpace::kOccupied && !obstacle.isFree()));
  const std::size_t held = result.numContacts();
  return {solid ? std::max(request.num_max_contacts, held) - held : 0,
          request.enable_cost && !mover.isFree() && (is_map || !obstacle.isFree())};
}

void checkRequest(const fcl::DistanceRequestd& request, const fcl::DistanceResultd& result) {
  requireTolerance(request.distance_tolerance);
  requireNonNegative("fcl::DistanceRequest", "abs_err", request.abs_err);
  requireNonNegative("fcl::DistanceRequest", "rel_err", request.rel_err);
  if (std::isnan(result.min_distance)) refuse("fcl::DistanceResult", "min_distance is NaN");
}

fcl::Contactd contactAt(const Witness& witness, double depth, const Parties& parties) {
  fcl::Contactd contact;
  nameParties(parties, witness.primitive, contact);
  contact.pos = 0.5 * (witness.point + witness.other_point);
  contact.normal = parties.swapped ? Eigen::Vector3d(-witness.normal) : witness.normal;
  contact.penetration_depth = std::max(depth, kLeastDepth);
  return contact;
}

void storeDistance(double distance, const Witness& witness, const Parties& parties,
                   fcl::DistanceResultd& result) {
  result.min_distance = distance;
  nameParties(parties, witness.primitive, result);
  result.nearest_points[parties.swapped ? 1 : 0] = witness.point;
  result.nearest_points[parties.swapped ? 0 : 1] = witness.other_point;
}

}  // namespace fcl_curves::detail
