#pragma once

#include <optional>

#include "fcl_curves/narrow_phase.h"

// FCL's own calls. Their headers take long to compile, so one file includes them.

namespace fcl_curves::detail {

std::size_t stockCollide(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                         const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                         const fcl::CollisionRequestd& request, fcl::CollisionResultd& result);

double stockDistance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                     const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                     const fcl::DistanceRequestd& request, fcl::DistanceResultd& result);

/// The point of a shape that FCL's solver finds nearest to p. None if it finds no gap between them.
/// The point may be inexact, and need not even lie on the shape.
std::optional<Eigen::Vector3d> stockNearest(const fcl::CollisionGeometryd& shape,
                                            const Eigen::Vector3d& p, fcl::GJKSolverType solver);

/// fcl::continuousCollide by conservative advancement, with both geometries at rest.
void stockAdvance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                  const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                  fcl::GJKSolverType solver);

}  // namespace fcl_curves::detail
