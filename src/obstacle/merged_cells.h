#pragma once

#include "obstacle/flat_octree.h"

// Turns the many cells of a map into few boxes, so that a flat wall is one primitive.

namespace fcl_curves::detail {

/// Boxes whose union is exactly that of the cells, which are as FlatOctree::solidCells lists them.
/// The boxes may overlap.
std::vector<CellBox> mergeCells(const std::vector<CellBox>& cells);

}  // namespace fcl_curves::detail
