#pragma once

#include "cli/path_check.h"

namespace fcl_curves::cli {

/// Writes the SVG file options.plot: the paths over the obstacles from above and from the side, and
/// the clearance over time. Throws std::runtime_error if the file cannot be written.
void writePlot(const PathCheck& check, const Report& report, const Options& options,
               const Surroundings& world);

}  // namespace fcl_curves::cli
