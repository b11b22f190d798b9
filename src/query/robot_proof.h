#pragma once

#include "query/robot_search.h"
#include "search/first_pass.h"

// Whether a robot keeps a margin: the vector first pass, and then the exact search of what it
// leaves.

namespace fcl_curves::detail {

/// With Find::kAny the result's `t` means nothing.
Answer<FirstViolation> proveMotion(const RobotQuery& query, double margin, double tolerance,
                                   FirstPass::Find find);

// The steps of that, for a caller that keeps the pass.

bool suitsFirstPass(const RobotQuery& query);
FirstPass prepareFirstPass(const RobotQuery& query, double margin, std::size_t max_primitives);

/// Searches what the first pass has left of `window`, or all of it.
Answer<FirstViolation> searchExactly(const RobotQuery& query, Interval window, double margin,
                                     QueryOptions options, FirstPass::Find find,
                                     const std::optional<FirstPass::Remainder>& rest);

}  // namespace fcl_curves::detail
