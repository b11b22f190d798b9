#pragma once

// The whole core library. Include FCL's own headers for fcl::collide, fcl::distance and its shapes.

#include "fcl_curves/continuous_collision.h"
#include "fcl_curves/convex_polygon.h"
#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/curves.h"
#include "fcl_curves/gradient.h"
#include "fcl_curves/narrow_phase.h"
#include "fcl_curves/occupancy_grid.h"
#include "fcl_curves/point_cloud.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/swept_body.h"
#include "fcl_curves/vehicles.h"
#include "fcl_curves/world.h"
