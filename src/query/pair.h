#pragma once

#include <optional>

#include "fcl_curves/results.h"
#include "obstacle/geometry.h"
#include "search/goal.h"
#include "search/tube.h"

// One curve against one FCL geometry. It chooses the route: the obstacle's shortcut in its own
// frame, or the general route where there is none, where shortcuts are off, or where the pose is
// skewed.

namespace fcl_curves::detail {

class LazyInterior;

/// Throws std::invalid_argument unless the object holds a curve.
const CurveGeometry& requireCurve(const fcl::CollisionObjectd& object);

inline Tube wholeTube(const CurveGeometry& geometry) {
  return {geometry.curve().get(), geometry.curve()->domain(), geometry.radius()};
}

/// A posed curve and a posed obstacle.
struct Pair {
  Tube tube;
  const fcl::Transform3d& X_WC;
  ObstacleOptions options;
  const fcl::CollisionGeometryd& obstacle;
  const fcl::Transform3d& X_WO;
  const LazyInterior* interior = nullptr;  ///< The obstacle's, if it is kept between queries.

  void search(Goal& goal, const Target& target = {}) const;

  /// The candidate in the world. The caller names the object.
  Witness witness(const Candidate& candidate) const;

  /// A box in the world around a primitive, if one is known.
  std::optional<Eigen::AlignedBox3d> boxOf(Part part) const;
};

/// Takes the goal through a tube against the origin of the tube's own frame.
void searchAgainstOrigin(const Tube& tube, Goal& goal);

}  // namespace fcl_curves::detail
