#pragma once

#include "search/frame_change.h"
#include "search/goal.h"
#include "search/tube.h"

namespace fcl_curves::detail {

/// Searches a curve against another, over all pairs of their parameters. The two frames lead from
/// the curves' own to a common one.
void searchCurvePair(const Tube& tube, const FrameChange& frame, const Tube& other,
                     const FrameChange& other_frame, Goal& goal, const Target& target);

}  // namespace fcl_curves::detail
