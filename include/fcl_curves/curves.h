#pragma once

// Every curve family. The functions that make curves never return null. They throw
// std::invalid_argument, naming the value and its place, for a number that is not finite (at most
// 1e50 in magnitude), for lists that are empty or do not match in length, for an interval that ends
// before it begins, and for a curve whose pieces need more than 20 million Bezier control points.

#include "fcl_curves/curve.h"
#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/curves/check.h"
#include "fcl_curves/curves/combinations.h"
#include "fcl_curves/curves/formula.h"
#include "fcl_curves/curves/nurbs.h"
#include "fcl_curves/curves/polynomial.h"
#include "fcl_curves/curves/trigonometric.h"
#include "fcl_curves/curves/vehicle_paths.h"
#include "fcl_curves/curves/waypoints.h"
