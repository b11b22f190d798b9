#pragma once

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/narrow_phase.h"

// The functions that stand in FCL's tables for every pair with a BV_UNKNOWN geometry. They ignore
// the solver, so one serves both. Without a curve in the pair, each does what FCL does for an empty
// entry.

namespace fcl_curves::detail {

std::size_t collideEntry(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                         const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                         const void* solver, const fcl::CollisionRequestd& request,
                         fcl::CollisionResultd& result);

double distanceEntry(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                     const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                     const void* solver, const fcl::DistanceRequestd& request,
                     fcl::DistanceResultd& result);

/// Conservative advancement of a moving curve is not supported. An empty entry would answer "no
/// collision", so this throws std::invalid_argument.
double advancementEntry(const fcl::CollisionGeometryd* o1, const void* motion1,
                        const fcl::CollisionGeometryd* o2, const void* motion2, const void* solver,
                        const void* request, void* result);

}  // namespace fcl_curves::detail
