#pragma once

#include <cstddef>

#include <fcl/narrowphase/collision_object.h>
#include <fcl/narrowphase/collision_request.h>
#include <fcl/narrowphase/collision_result.h>
#include <fcl/narrowphase/distance_request.h>
#include <fcl/narrowphase/distance_result.h>

// FCL's two queries, without the need for registration. A pair without a curve goes on to FCL. For
// a pair with one, these and FCL's own calls throw std::invalid_argument for what cannot be
// answered: a pose that is not rigid, a tolerance that is NaN, a point cloud, an unfinished mesh,
// or a geometry of unknown type.

namespace fcl_curves {

/// As fcl::collide. It misses no contact, and reports none across a gap above
/// request.gjk_tolerance unless the geometry's budget runs out: undecided counts as contact.
std::size_t collide(const fcl::CollisionObjectd* o1, const fcl::CollisionObjectd* o2,
                    const fcl::CollisionRequestd& request, fcl::CollisionResultd& result);

/// The same, for geometries at given poses.
std::size_t collide(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                    const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                    const fcl::CollisionRequestd& request, fcl::CollisionResultd& result);

/// As fcl::distance. It finds d with d <= the true distance <= d + request.distance_tolerance,
/// stores it if it is below result.min_distance, and returns result.min_distance. If the budget
/// runs out, d is the lower bound proven so far, which is <= 0 unless contact is ruled out.
double distance(const fcl::CollisionObjectd* o1, const fcl::CollisionObjectd* o2,
                const fcl::DistanceRequestd& request, fcl::DistanceResultd& result);

/// The same, for geometries at given poses.
double distance(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1,
                const fcl::CollisionGeometryd* o2, const fcl::Transform3d& tf2,
                const fcl::DistanceRequestd& request, fcl::DistanceResultd& result);

/// True only if the distance between the objects is proven to exceed `margin`. Throws
/// std::invalid_argument if neither is a curve, or if the margin is negative or not finite.
bool isSeparated(const fcl::CollisionObjectd& o1, const fcl::CollisionObjectd& o2, double margin);

}  // namespace fcl_curves
