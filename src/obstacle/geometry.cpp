#include "obstacle/geometry.h"

#include <string>

#include "fcl_curves/swept_body.h"
#include "obstacle/kinds.h"

namespace fcl_curves::detail {

void refuseUnknownKind(const fcl::CollisionGeometryd& geometry) {
  if (asCurve(&geometry) != nullptr) {
    refuse("fcl_curves", "a curve can be an obstacle to another curve only");
  }
  if (typeid(geometry) == typeid(SweptBody)) {
    refuse("fcl_curves",
           "a swept body cannot be an obstacle; compare the two at equal times, as Vehicles");
  }
  refuse("fcl_curves", "nothing can be checked against a geometry of FCL node type " +
                           std::to_string(geometry.getNodeType()) + " (" + typeid(geometry).name() +
                           ")");
}

bool isMesh(const fcl::CollisionGeometryd& geometry) {
  return Mesh::matches(geometry.getNodeType(), geometry);
}

bool isMap(const fcl::CollisionGeometryd& geometry) {
  const fcl::NODE_TYPE type = geometry.getNodeType();
  return Octree::matches(type, geometry) || Grid::matches(type, geometry);
}

bool isOctree(const fcl::CollisionGeometryd& geometry) {
  return Octree::matches(geometry.getNodeType(), geometry);
}

bool isTree(const fcl::CollisionGeometryd& geometry) {
  return asCurve(&geometry) == nullptr &&
         visitKind(geometry, [](auto tag) { return decltype(tag)::Type::kIsTree; });
}

std::optional<ConvexSet> convexSetOf(const fcl::CollisionGeometryd& geometry,
                                     std::vector<Eigen::Vector3d>& points) {
  return visitKind(geometry, [&](auto tag) -> std::optional<ConvexSet> {
    using Kind = typename decltype(tag)::Type;
    if constexpr (!Kind::kIsTree) {
      const Kind shape(geometry, UnknownSpace::kFree);
      if (PrimitiveOf<Kind>::kIsEndless) return std::nullopt;
      ConvexSet set = shape.convexSet({}, {});
      points.assign(set.points, set.points + set.count);
      if (set.count > 0) set.points = points.data();
      return set;
    }
    return std::nullopt;
  });
}

GeometrySnapshot snapshotOf(const SharedGeometry& geometry, bool keeps_octrees_live) {
  // A curve never changes. A skewed pose may shrink its box, but not its radius.
  if (const CurveGeometry* const curve = asCurve(geometry.get())) {
    const Eigen::Vector3d pad = Eigen::Vector3d::Constant(0.011 * curve->radius());
    const Eigen::AlignedBox3d box(curve->aabb_local.min_ - pad, curve->aabb_local.max_ + pad);
    if (box.isEmpty() || !isFinite(box.min()) || !isFinite(box.max())) return {geometry, {}};
    return {geometry, box};
  }
  return visitKind(*geometry, [&](auto tag) -> GeometrySnapshot {
    using Kind = typename decltype(tag)::Type;
    const auto bounds = Kind(*geometry, UnknownSpace::kFree).bounds();
    return {keeps_octrees_live && isOctree(*geometry) ? geometry : Kind::snapshot(geometry),
            bounds};
  });
}

const fcl::CollisionGeometryd& withOriginalDepths(const fcl::CollisionGeometryd& geometry) {
  const OctreeSnapshot* const map = OctreeSnapshot::of(geometry);
  return map != nullptr ? map->singleCells() : geometry;
}

std::intptr_t contactId(const fcl::CollisionGeometryd& geometry, std::intptr_t primitive_id,
                        const Eigen::Vector3d& p) {
  const OctreeSnapshot* const map = primitive_id < 0 ? nullptr : OctreeSnapshot::of(geometry);
  return map != nullptr ? map->cellNear(primitive_id, p) : primitive_id;
}

std::unique_ptr<PosedObstacle> makePosed(const fcl::CollisionGeometryd& geometry,
                                         const PosedObstacle::Setting& setting) {
  return visitKind(geometry, [&](auto tag) -> std::unique_ptr<PosedObstacle> {
    return std::make_unique<Posed<typename decltype(tag)::Type>>(geometry, setting);
  });
}

}  // namespace fcl_curves::detail
