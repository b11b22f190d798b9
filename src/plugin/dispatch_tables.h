#pragma once

#include <array>
#include <vector>

#include <fcl/geometry/collision_geometry.h>

// Finding FCL's private dispatch tables. This is all that depends on the library's internals.

namespace fcl_curves::detail {

/// One function for each pair of node types. FCL has one for each kind of query and GJK solver.
using DispatchTable = std::array<std::array<void (*)(), fcl::NODE_COUNT>, fcl::NODE_COUNT>;

struct DispatchTables {
  std::vector<DispatchTable*> collision;
  std::vector<DispatchTable*> distance;
  std::vector<DispatchTable*> advancement;
};

enum class Modules { kLibfcl, kAll };

/// The tables in those modules that have been initialised and whose BV_UNKNOWN row and column are
/// empty. It only reads.
DispatchTables findDispatchTables(Modules modules);

}  // namespace fcl_curves::detail
