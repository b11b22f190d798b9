#pragma once

// What the plot draws of a path that has a body.

#include "cli/path_set.h"
#include "cli/posed_shape.h"

namespace fcl_curves::cli {

/// At about `most` poses at most, evenly spaced along the way that its farthest points go.
std::vector<Outline> outlinesAlong(const Path& path, Interval span, int most, const View& view);

/// At one time. During a turn on the spot it is the pose that comes closest to `facing`.
std::vector<Outline> outlinesAt(const Path& path, double time, const Eigen::Vector3d& facing,
                                const View& view);

}  // namespace fcl_curves::cli
