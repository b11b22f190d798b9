#pragma once

#include <fcl/common/types.h>
#include <fcl/math/bv/AABB.h>

#include "fcl_curves/curve.h"

namespace fcl_curves::detail {

/// A box that holds the arc of the curve over `span`, in the frame in which it has the given pose.
/// For a curve with good bounds it is within about one per cent of its diagonal of the least.
fcl::AABBd boundingBox(const Curve& curve, Interval span, const fcl::Transform3d& pose);

/// The same for the whole curve in its own frame.
fcl::AABBd boundingBox(const Curve& curve);

}  // namespace fcl_curves::detail
