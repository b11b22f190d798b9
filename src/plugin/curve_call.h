#pragma once

#include <optional>

#include "plugin/requests.h"
#include "query/pair.h"

namespace fcl_curves::detail {

/// The arguments of one of FCL's calls, with the curve put first.
struct CurveCall {
  const CurveGeometry& curve;
  Pair pair;
  bool swapped;  ///< Whether the curve was the second argument.
  std::size_t budget;

  CurveCall(const CurveGeometry& geometry, const fcl::Transform3d& X_WC,
            const fcl::CollisionGeometryd& obstacle, const fcl::Transform3d& X_WO, bool is_second,
            fcl::GJKSolverType solver);

  /// Empty unless one of the two is a curve. Throws std::invalid_argument for a null geometry.
  static std::optional<CurveCall> from(const fcl::CollisionGeometryd* o1,
                                       const fcl::Transform3d& tf1,
                                       const fcl::CollisionGeometryd* o2,
                                       const fcl::Transform3d& tf2, fcl::GJKSolverType solver);

  Parties parties() const { return {curve, pair.obstacle, swapped}; }

  /// A place on the curve, for a search that ended before it saw the obstacle.
  Witness blindWitness(double t) const;

  std::size_t collide(const fcl::CollisionRequestd& request, fcl::CollisionResultd& result) const;
  double distance(const fcl::DistanceRequestd& request, fcl::DistanceResultd& result) const;
};

}  // namespace fcl_curves::detail
