#pragma once

// All of fcl_curves::robot: proofs for the whole joint trajectory of an arm.

#include "fcl_curves/robot/files.h"
#include "fcl_curves/robot/model.h"
#include "fcl_curves/robot/motion.h"
#include "fcl_curves/robot/pairs.h"
#include "fcl_curves/robot/queries.h"
