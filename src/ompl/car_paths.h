#pragma once

#include <memory>

#include <ompl/base/StateSpace.h>

#include "fcl_curves/curve.h"

// The paths along which OMPL's Dubins and Reeds-Shepp spaces interpolate.

namespace fcl_curves::detail {

bool isCar(const ompl::base::StateSpace& space);

/// Its parameter is the distance driven. It may miss `to` a little, as OMPL's own path does.
std::shared_ptr<const Curve> carPath(const ompl::base::StateSpace& space,
                                     const ompl::base::State* from, const ompl::base::State* to);

}  // namespace fcl_curves::detail
