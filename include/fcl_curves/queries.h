#pragma once

#include "fcl_curves/obstacles.h"
#include "fcl_curves/options.h"
#include "fcl_curves/results.h"

// The questions planners ask about one path. `curve` must hold a CurveGeometry or a SweptBody, and
// `margin` must be finite and not negative; otherwise, and for anything that narrow_phase.h
// refuses, these throw std::invalid_argument.

namespace fcl_curves {

/// How close does the curve come to the obstacles, where and when?
Approach closestApproach(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         const QueryOptions& options = {});

/// Does the curve keep the margin? Stops as soon as that is decided.
Clearance checkClearance(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         double margin, const QueryOptions& options = {});

/// At which parameter does the clearance first fall to the margin?
FirstViolation firstViolation(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                              double margin, const QueryOptions& options = {});

/// Which stretches lie within the margin?
Violations allViolations(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                         double margin, const QueryOptions& options = {});

}  // namespace fcl_curves
