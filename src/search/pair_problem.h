#pragma once

#include "search/frame_change.h"
#include "search/goal.h"
#include "search/tube.h"

namespace fcl_curves::detail {

/// Searches a curve against another, over all pairs of their parameters. `frame` leads from the
/// first one's frame to the other's.
void searchCurvePair(const Tube& tube, const FrameChange& frame, const Tube& other, Goal& goal);

}  // namespace fcl_curves::detail
