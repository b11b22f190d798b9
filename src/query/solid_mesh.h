#pragma once

#include "query/pair.h"

// A curve inside a closed mesh. The search of the surface finds where the curve enters and leaves,
// and this finds what lies in between. A point inside has a distance of zero.

namespace fcl_curves::detail {

/// Hands the goal what is inside the pair's obstacle, which is a mesh.
void searchMeshInterior(const Pair& pair, Goal& goal, const Target& target);

}  // namespace fcl_curves::detail
