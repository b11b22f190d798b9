#pragma once

#include <fcl/common/types.h>
#include <fcl/math/bv/AABB.h>

#include "fcl_curves/curve.h"

namespace fcl_curves::detail {

/// A box that holds the arc of the curve over `span`, in the frame in which it has the given pose.
/// For a curve with good bounds it is within about one per cent of its diagonal of the least.
fcl::AABBd boundingBox(const Curve& curve, Interval span, const fcl::Transform3d& pose,
                       double slack = 0);

/// The same for the whole curve in its own frame.
/// A box that may be larger by `slack` is found sooner.
fcl::AABBd boundingBox(const Curve& curve, double slack = 0);

}  // namespace fcl_curves::detail
