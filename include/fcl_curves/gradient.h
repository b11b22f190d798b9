#pragma once

#include <vector>

#include "fcl_curves/obstacles.h"
#include "fcl_curves/options.h"
#include "fcl_curves/results.h"

namespace fcl_curves {

/// The signed distance, and how it changes with the control points.
struct DistanceGradient {
  Approach approach;
  /// The derivative by each control point, in the curve's own frame. Zero without a witness.
  std::vector<Eigen::Vector3d> gradient;
};

/// Which way should an optimiser push? The distance is signed, whatever the options say. Where
/// several places are equally close, this is the gradient at one of them. Throws as
/// closestApproach does, and std::invalid_argument unless the curve is a Bezier or a BSpline.
DistanceGradient distanceGradient(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                                  const QueryOptions& options = {});

}  // namespace fcl_curves
