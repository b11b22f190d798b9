#pragma once

#include <optional>

#include "fcl_curves/narrow_phase.h"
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

  /// Names the geometries and the primitive in an FCL contact or result, in the caller's order.
  template <typename Result>
  void name(Result& result, std::intptr_t primitive) const {
    result.o1 = &curve;
    result.o2 = &pair.obstacle;
    result.b1 = Result::NONE;
    result.b2 = primitive;
    if (swapped) {
      std::swap(result.o1, result.o2);
      std::swap(result.b1, result.b2);
    }
  }

  /// A place on the curve, for a search that ended before it saw the obstacle.
  Witness blindWitness(double t) const;

  std::size_t collide(const fcl::CollisionRequestd& request, fcl::CollisionResultd& result) const;
  double distance(const fcl::DistanceRequestd& request, fcl::DistanceResultd& result) const;
};

}  // namespace fcl_curves::detail
