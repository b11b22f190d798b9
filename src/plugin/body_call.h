#pragma once

#include <optional>

#include "fcl_curves/narrow_phase.h"
#include "fcl_curves/swept_body.h"

namespace fcl_curves::detail {

/// The arguments of one of FCL's calls, with the swept body put first.
struct BodyCall {
  const SweptBody& body;
  const fcl::Transform3d& X_WM;  ///< M: the frame of the motion.
  const fcl::CollisionGeometryd& obstacle;
  const fcl::Transform3d& X_WO;
  bool swapped;  ///< Whether the body was the second argument.

  /// Empty unless one of the two is a swept body. Throws std::invalid_argument for a null geometry.
  static std::optional<BodyCall> from(const fcl::CollisionGeometryd* o1,
                                      const fcl::Transform3d& tf1,
                                      const fcl::CollisionGeometryd* o2,
                                      const fcl::Transform3d& tf2);

  std::size_t collide(const fcl::CollisionRequestd& request, fcl::CollisionResultd& result) const;
  double distance(const fcl::DistanceRequestd& request, fcl::DistanceResultd& result) const;
  bool isSeparated(double margin) const;
};

}  // namespace fcl_curves::detail
