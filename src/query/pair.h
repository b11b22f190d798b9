#pragma once

#include <optional>
#include <typeinfo>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/results.h"
#include "search/goal.h"
#include "search/tube.h"

// One curve against one FCL geometry.

namespace fcl_curves::detail {

/// Null for every other geometry, someone else's BV_UNKNOWN included.
inline const CurveGeometry* asCurve(const fcl::CollisionGeometryd* geometry) {
  if (geometry == nullptr || geometry->getNodeType() != fcl::BV_UNKNOWN) return nullptr;
  if (typeid(*geometry) != typeid(CurveGeometry)) return nullptr;
  return static_cast<const CurveGeometry*>(geometry);
}

/// Throws std::invalid_argument unless the object holds a curve.
const CurveGeometry& requireCurve(const fcl::CollisionObjectd& object);

inline Tube wholeTube(const CurveGeometry& geometry) {
  return {geometry.curve().get(), geometry.curve()->domain(), geometry.radius()};
}

/// A posed curve and a posed obstacle.
struct Pair {
  Tube tube;
  const fcl::Transform3d& X_WC;
  UnknownSpace unknown_space;
  const fcl::CollisionGeometryd& obstacle;
  const fcl::Transform3d& X_WO;

  /// Takes the goal through the obstacle, or through `only` one of its primitives.
  void search(Goal& goal, const Part* only = nullptr) const;

  /// The sighting in the world. The caller names the object.
  Witness witness(const Sighting& sighting) const;

  /// Whether the obstacle has many primitives.
  bool isTree() const;

  /// The box around a primitive in the obstacle's frame, if it is known.
  std::optional<fcl::AABBd> boxOf(Part part) const;
};

/// Takes the goal through a tube against the origin of the tube's own frame.
void searchAgainstOrigin(const Tube& tube, Goal& goal);

}  // namespace fcl_curves::detail
