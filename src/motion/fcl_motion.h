#pragma once

#include "fcl_curves/continuous_collision.h"
#include "fcl_curves/rigid_motion.h"

// FCL's motions as ours, on the times [0, 1]. Their headers take long to compile, so one file
// includes them. Each function throws std::invalid_argument for what continuous_collision.h
// refuses.

namespace fcl_curves::detail {

RigidMotion fromFclMotion(const fcl::MotionBase<double>* motion);

RigidMotion fromFclPoses(const fcl::Transform3d& start, const fcl::Transform3d& end,
                         fcl::CCDMotionType type);

}  // namespace fcl_curves::detail
