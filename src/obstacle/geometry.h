#pragma once

#include <memory>
#include <optional>
#include <typeinfo>

#include "fcl_curves/curve_geometry.h"
#include "obstacle/posed_obstacle.h"

// Questions about an FCL geometry of any kind in kinds.h, for code that need not know which. Those
// that read the geometry throw std::invalid_argument if it is of no such kind, or makes no sense.

namespace fcl_curves::detail {

/// Null for every other geometry, someone else's BV_UNKNOWN included. A curve has a search of its
/// own, and is no kind.
inline const CurveGeometry* asCurve(const fcl::CollisionGeometryd* geometry) {
  if (geometry == nullptr || geometry->getNodeType() != fcl::BV_UNKNOWN) return nullptr;
  if (typeid(*geometry) != typeid(CurveGeometry)) return nullptr;
  return static_cast<const CurveGeometry*>(geometry);
}

bool isMesh(const fcl::CollisionGeometryd& geometry);

/// Whether its cells say what is occupied, so that the geometry's own cost density does not.
bool isMap(const fcl::CollisionGeometryd& geometry);

/// Whether it is an fcl::OcTree. In a World, such a one is live.
bool isOctree(const fcl::CollisionGeometryd& geometry);

/// Whether it has many primitives.
bool isTree(const fcl::CollisionGeometryd& geometry);

/// The geometry in its own frame, if it is one bounded convex set. Where the set lists points, they
/// are kept in `points`.
std::optional<ConvexSet> convexSetOf(const fcl::CollisionGeometryd& geometry,
                                     std::vector<Eigen::Vector3d>& points);

/// A copy that later changes do not reach, with a box around it in its own frame. Without a box
/// the geometry is endless, or is not copied.
struct GeometrySnapshot {
  SharedGeometry geometry;
  std::optional<Eigen::AlignedBox3d> bounds;
};
GeometrySnapshot snapshotOf(const SharedGeometry& geometry, bool keeps_octrees_live = false);

/// The form of a snapshot in which the depth of an overlap is what it is in the original.
const fcl::CollisionGeometryd& withOriginalDepths(const fcl::CollisionGeometryd& geometry);

/// The number that FCL's contacts give a kind's primitive, at a point of it in the geometry's
/// frame.
std::intptr_t contactId(const fcl::CollisionGeometryd& geometry, std::intptr_t primitive_id,
                        const Eigen::Vector3d& p);

std::unique_ptr<PosedObstacle> makePosed(const fcl::CollisionGeometryd& geometry,
                                         const PosedObstacle::Setting& setting);

}  // namespace fcl_curves::detail
