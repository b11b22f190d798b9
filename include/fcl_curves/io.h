#pragma once

// Every file reader of fcl_curves::io. The formats and their limits are in docs/formats.md.

#include "fcl_curves/io/map.h"
#include "fcl_curves/io/mesh.h"
#include "fcl_curves/io/occupancy_grid.h"
#include "fcl_curves/io/point_cloud.h"
#include "fcl_curves/io/read_error.h"
#include "fcl_curves/io/scene.h"
#include "fcl_curves/io/trajectory.h"
