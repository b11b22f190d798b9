#pragma once

#include <memory>
#include <vector>

#include <Eigen/Geometry>

#include "fcl_curves/curve.h"

// Curves made from others, which they share. A null curve is refused, as is one whose domain is not
// a finite interval, and nesting over 1,000 deep, where a shift of the parameter triples the depth
// below it. Joining a joined curve does not nest. See curves.h for what every family refuses.

namespace fcl_curves {

/// The curves end to end. The first keeps its parameter; each other's is shifted to begin where the
/// one before it ends, so consecutive times stay as they are. A straight line bridges any gap. A
/// curve whose domain has zero width is refused.
std::shared_ptr<const Curve> makeJoinedCurve(std::vector<std::shared_ptr<const Curve>> curves);

/// The part of `curve` over `span`, which lies in its domain. The parameter stays as it is.
std::shared_ptr<const Curve> makeSubCurve(std::shared_ptr<const Curve> curve, Interval span);

/// The curve t -> map * psi(t). The map may scale, shear, mirror or flatten.
std::shared_ptr<const Curve> makeAffineImage(std::shared_ptr<const Curve> curve,
                                             const Eigen::Affine3d& map);

}  // namespace fcl_curves
