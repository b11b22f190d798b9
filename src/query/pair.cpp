#include "query/pair.h"

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/sphere.h>

#include "math/require.h"
#include "obstacle/box.h"
#include "obstacle/mesh.h"
#include "obstacle/octree.h"
#include "obstacle/polygon.h"
#include "obstacle/solid.h"
#include "obstacle/sphere.h"
#include "search/curve_problem.h"
#include "search/pair_problem.h"

namespace fcl_curves::detail {
namespace {

bool isMesh(fcl::NODE_TYPE type) { return type >= fcl::BV_AABB && type <= fcl::BV_KDOP24; }

class SolidSearch final : public SolidUser {
 public:
  SolidSearch(const Tube& tube, const FrameChange& frame, Goal& goal)
      : tube_(tube), frame_(frame), goal_(goal) {}

  void use(const Solid& solid) override { searchObstacle(tube_, frame_, Single(solid), goal_); }

 private:
  const Tube& tube_;
  const FrameChange& frame_;
  Goal& goal_;
};

Box boxAround(const fcl::Boxd& shape) {
  for (int i = 0; i < 3; ++i) requireNonNegative("fcl::Box", "a side", shape.side[i]);
  return {-0.5 * shape.side, 0.5 * shape.side};
}

}  // namespace

const CurveGeometry& requireCurve(const fcl::CollisionObjectd& object) {
  const CurveGeometry* const curve = asCurve(object.collisionGeometry().get());
  if (curve == nullptr) refuse("fcl_curves", "the object to check does not hold a CurveGeometry");
  return *curve;
}

void Pair::search(Goal& goal, const Part* only) const {
  const FrameChange frame(X_WC, X_WO);
  const fcl::NODE_TYPE type = obstacle.getNodeType();
  if (type == fcl::GEOM_BOX) {
    const Box box = boxAround(static_cast<const fcl::Boxd&>(obstacle));
    searchObstacle(tube, frame, Single(box), goal);
  } else if (type == fcl::GEOM_SPHERE) {
    const Sphere sphere{static_cast<const fcl::Sphered&>(obstacle).radius};
    requireNonNegative("fcl::Sphere", "the radius", sphere.radius);
    searchObstacle(tube, frame, Single(sphere), goal);
  } else if (type == fcl::GEOM_CONVEX && typeid(obstacle) == typeid(ConvexPolygon)) {
    const Polygon& polygon = Polygon::of(static_cast<const ConvexPolygon&>(obstacle));
    searchObstacle(tube, frame, Single(polygon), goal);
  } else if (type == fcl::GEOM_OCTREE) {
    const auto& tree = static_cast<const fcl::OcTreed&>(obstacle);
    searchObstacle(tube, frame, Octree(tree, unknown_space), goal, only);
  } else if (isMesh(type)) {
    searchObstacle(tube, frame, Mesh(obstacle), goal, only);
  } else if (const CurveGeometry* const other = asCurve(&obstacle)) {
    searchCurvePair(tube, frame, wholeTube(*other), goal);
  } else {
    SolidSearch search(tube, frame, goal);
    withSolid(obstacle, search);
  }
}

Witness Pair::witness(const Sighting& sighting) const {
  Witness witness;
  witness.primitive = sighting.primitive;
  witness.t = sighting.t;
  witness.other_t = sighting.other_t;
  witness.normal = -(X_WO.linear() * sighting.normal).normalized();
  witness.point = X_WO * sighting.center + tube.radius * witness.normal;
  witness.other_point = X_WO * (sighting.center - sighting.distance * sighting.normal);
  return witness;
}

bool Pair::isTree() const {
  return obstacle.getNodeType() == fcl::GEOM_OCTREE || isMesh(obstacle.getNodeType());
}

std::optional<fcl::AABBd> Pair::boxOf(Part part) const {
  if (isMesh(obstacle.getNodeType())) return Mesh(obstacle).boxOf(part);
  if (obstacle.getNodeType() == fcl::GEOM_OCTREE) {
    const Box cell =
        Octree(static_cast<const fcl::OcTreed&>(obstacle), unknown_space).primitive(part);
    return fcl::AABBd(cell.lower, cell.upper);
  }
  // It is empty until a CollisionObject has been made, and endless for a plane.
  const fcl::AABBd& box = obstacle.aabb_local;
  if (!isFinite(box.min_) || !isFinite(box.max_)) return std::nullopt;
  return box;
}

void searchAgainstOrigin(const Tube& tube, Goal& goal) {
  const Sphere origin{0};
  searchObstacle(tube, FrameChange(), Single(origin), goal);
}

}  // namespace fcl_curves::detail
