#pragma once

#include <memory>

#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/queries.h"

namespace fcl_curves::test {

/// The closest approach of a curve to a ball.
inline Approach approachBall(const std::shared_ptr<const Curve>& curve,
                             const Eigen::Vector3d& center, double radius,
                             double tolerance = 1e-10) {
  const fcl::CollisionObjectd ball(std::make_shared<fcl::Sphered>(radius),
                                   fcl::Transform3d(Eigen::Translation3d(center)));
  QueryOptions options;
  options.tolerance = tolerance;
  return closestApproach(fcl::CollisionObjectd(std::make_shared<CurveGeometry>(curve)), ball,
                         options);
}

}  // namespace fcl_curves::test
