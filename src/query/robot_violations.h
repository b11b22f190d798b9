#pragma once

#include "query/robot_search.h"

// All the times at which moving links are too close to something.

namespace fcl_curves::detail {

/// For each link and each obstacle or other link.
RobotViolations askViolationsByPair(const RobotQuery& query, double margin);

/// For all of them as one, so that the stretches are disjoint.
Violations askViolations(const RobotQuery& query, double margin);

}  // namespace fcl_curves::detail
