#pragma once

#include "obstacle/posed_obstacle.h"
#include "search/frame_change.h"
#include "search/goal.h"
#include "search/tube.h"

// A curve against a PosedObstacle. It is the same search as for the shortcuts, compiled once for
// all kinds of obstacle.

namespace fcl_curves::detail {

/// `frame` leads from the curve's frame to the obstacle's outer one, and does not distort.
void searchGeneralRoute(const Tube& tube, const FrameChange& frame, PosedObstacle& obstacle,
                        Goal& goal, const Target& target);

}  // namespace fcl_curves::detail
