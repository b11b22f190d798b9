#pragma once

#include <fcl/geometry/collision_geometry.h>

/// Whether, with each solver, the geometry meets a unit box at the origin and is `gap` from one at
/// a height of 3.
bool solverCallsAnswer(const fcl::CollisionGeometryd& geometry, double gap);

void registerSolverCalls();
