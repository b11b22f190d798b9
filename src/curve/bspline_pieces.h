#pragma once

#include "fcl_curves/curves/bspline.h"

namespace fcl_curves::detail {

/// The way to the polynomial pieces that a BSpline keeps private.
struct BSplinePieces {
  static const Curve& of(const BSpline& spline) { return spline.pieces(); }
};

}  // namespace fcl_curves::detail
