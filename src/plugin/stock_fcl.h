#pragma once

#include "fcl_curves/narrow_phase.h"

// FCL's own calls. Their headers take long to compile, so one file includes them.

namespace fcl_curves::detail {

std::size_t stockCollide(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                         const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                         const fcl::CollisionRequestd& request, fcl::CollisionResultd& result);

double stockDistance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                     const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                     const fcl::DistanceRequestd& request, fcl::DistanceResultd& result);

/// fcl::continuousCollide by conservative advancement, with both geometries at rest.
void stockAdvance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                  const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                  fcl::GJKSolverType solver);

}  // namespace fcl_curves::detail
