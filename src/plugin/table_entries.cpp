#include "plugin/table_entries.h"

#include <iostream>
#include <limits>
#include <utility>

#include "math/require.h"
#include "plugin/body_call.h"
#include "plugin/curve_call.h"
#include "plugin/map_geometries.h"

namespace fcl_curves::detail {
namespace {

// After a negative signed distance, FCL calls collide on the same pair and overwrites the result
// with the depth and position of the contact. This is the contact that the next call will return.
struct Handover {
  bool pending;
  double depth;
  std::array<double, 3> position;
};
thread_local Handover handover;

void warnAsFcl(const char* query, const fcl::CollisionGeometryd* o1,
               const fcl::CollisionGeometryd* o2) {
  refuseGridOrCloud(*o1);
  refuseGridOrCloud(*o2);
  std::cerr << "Warning: " << query << " function between node type " << o1->getNodeType()
            << " and node type " << o2->getNodeType() << " is not supported\n";
}

}  // namespace

std::size_t collideEntry(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                         const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                         const void* /*solver*/, const fcl::CollisionRequestd& request,
                         fcl::CollisionResultd& result) {
  if (const auto body = BodyCall::from(o1, tf1, o2, tf2)) return body->collide(request, result);
  const auto call = CurveCall::from(o1, tf1, o2, tf2, request.gjk_solver_type);
  if (!call) {
    warnAsFcl("collision", o1, o2);
    return 0;
  }
  if (!std::exchange(handover.pending, false)) return call->collide(request, result);
  result.addContact(fcl::Contactd(o1, o2, fcl::Contactd::NONE, fcl::Contactd::NONE,
                                  Eigen::Vector3d(handover.position.data()),
                                  Eigen::Vector3d::UnitZ(), handover.depth));
  return result.numContacts();
}

double distanceEntry(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                     const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                     const void* /*solver*/, const fcl::DistanceRequestd& request,
                     fcl::DistanceResultd& result) {
  if (const auto body = BodyCall::from(o1, tf1, o2, tf2)) return body->distance(request, result);
  const auto call = CurveCall::from(o1, tf1, o2, tf2, request.gjk_solver_type);
  if (!call) {
    warnAsFcl("distance", o1, o2);
    return std::numeric_limits<double>::max();
  }
  const double before = result.min_distance;
  const double distance = call->distance(request, result);
  if (!request.enable_signed_distance || distance >= 0) return distance;

  // Returning zero makes FCL skip that step. It must where the step would index out of range, or
  // would merge the two nearest points of an earlier, deeper pair.
  const auto& points = result.nearest_points;
  const bool spoils = distance == before && request.enable_nearest_points && points[0] != points[1];
  if (spoils || -distance <= std::numeric_limits<double>::min()) return 0;
  const Eigen::Vector3d middle = 0.5 * (points[0] + points[1]);
  handover = {true, -distance, {middle.x(), middle.y(), middle.z()}};
  return distance;
}

double advancementEntry(const fcl::CollisionGeometryd* o1, const void* /*motion1*/,
                        const fcl::CollisionGeometryd* o2, const void* /*motion2*/,
                        const void* /*solver*/, const void* /*request*/, void* /*result*/) {
  if (asCurve(o1) != nullptr || asCurve(o2) != nullptr) {
    refuse("fcl::continuousCollide", "conservative advancement does not support a CurveGeometry");
  }
  if (typeid(*o1) == typeid(SweptBody) || typeid(*o2) == typeid(SweptBody)) {
    refuse("fcl::continuousCollide", "conservative advancement does not support a SweptBody");
  }
  warnAsFcl("collision", o1, o2);
  return -1;
}

}  // namespace fcl_curves::detail
