#pragma once

#include <fcl/narrowphase/collision_object.h>
#include <fcl/narrowphase/continuous_collision_request.h>
#include <fcl/narrowphase/continuous_collision_result.h>

namespace fcl {
template <typename S>
class MotionBase;
template <typename S>
class ContinuousCollisionObject;
}  // namespace fcl

// A proven stand-in for fcl::continuousCollide, for any two of FCL's shapes, meshes and octrees.
// Both may move. As in FCL, a mesh is a surface and an octree is its occupied cells.
//
// No contact is missed, and the two are proven apart at every time before `time_of_contact`, which
// each call returns. At that time they are within 1e-9 of the moving shape's size, unless the
// budget ran out: undecided counts as contact. Without one, `time_of_contact` is 1. Of the request
// only `ccd_motion_type` matters, since no solver, sample count or coarser `toc_err` is needed.
//
// They throw std::invalid_argument for a null pointer, a pose that is not within 1% of a rigid one,
// a motion class that is not FCL's own, and a curve or a swept body.

namespace fcl_curves {

/// For fcl::TranslationMotion, InterpMotion, ScrewMotion and SplineMotion. As FCL does, it
/// integrates the motions, so threads must not share them.
double continuousCollide(const fcl::CollisionGeometryd* o1, const fcl::MotionBase<double>* motion1,
                         const fcl::CollisionGeometryd* o2, const fcl::MotionBase<double>* motion2,
                         const fcl::ContinuousCollisionRequestd& request,
                         fcl::ContinuousCollisionResultd& result);

/// Between two poses each. CCDM_SPLINE is refused: FCL defines no spline between two poses.
double continuousCollide(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1_beg,
                         const fcl::Transform3d& tf1_end, const fcl::CollisionGeometryd* o2,
                         const fcl::Transform3d& tf2_beg, const fcl::Transform3d& tf2_end,
                         const fcl::ContinuousCollisionRequestd& request,
                         fcl::ContinuousCollisionResultd& result);

/// The same, from the objects' own poses.
double continuousCollide(const fcl::CollisionObjectd* o1, const fcl::Transform3d& tf1_end,
                         const fcl::CollisionObjectd* o2, const fcl::Transform3d& tf2_end,
                         const fcl::ContinuousCollisionRequestd& request,
                         fcl::ContinuousCollisionResultd& result);

/// As fcl::collide for two objects that hold their motions.
double collide(const fcl::ContinuousCollisionObject<double>* o1,
               const fcl::ContinuousCollisionObject<double>* o2,
               const fcl::ContinuousCollisionRequestd& request,
               fcl::ContinuousCollisionResultd& result);

}  // namespace fcl_curves
