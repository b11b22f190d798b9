#pragma once

// Every curve family.

#include "fcl_curves/curve.h"
#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
