#include "plugin/dispatch_tables.h"

#include <link.h>

#include <string_view>

namespace fcl_curves::detail {
namespace {

enum class Query { kCollision, kDistance, kAdvancement };

bool isMesh(int type) { return type >= fcl::BV_AABB && type <= fcl::BV_KDOP24; }

// Ellipsoids and triangles are left out: which of their pairs FCL supports varies.
bool isShape(int type) {
  return type >= fcl::GEOM_BOX && type <= fcl::GEOM_HALFSPACE && type != fcl::GEOM_ELLIPSOID;
}

// Whether FCL 0.7's table for the query can have a function, or none, in this place.
bool fits(Query query, int row, int column, bool filled) {
  if (row == fcl::BV_UNKNOWN || column == fcl::BV_UNKNOWN) return !filled;
  if (isShape(row) && isShape(column)) return filled;
  if (isShape(row) && isMesh(column)) return filled == (query == Query::kAdvancement);
  if (row == fcl::GEOM_OCTREE || column == fcl::GEOM_OCTREE) {
    const int other = row == fcl::GEOM_OCTREE ? column : row;
    return !(isShape(other) || isMesh(other)) || filled == (query != Query::kAdvancement);
  }
  if (isMesh(row) && isMesh(column)) {
    if (row != column) return !filled;
    if (row == fcl::BV_OBBRSS) return filled;
    if (row == fcl::BV_KDOP16) return filled == (query != Query::kDistance);
  }
  return true;
}

// The segment holds other variables too, which sanitizers would not let us look at.
__attribute__((no_sanitize("address", "thread"))) bool matches(void* const* words, Query query) {
  if (words[fcl::GEOM_BOX * fcl::NODE_COUNT + fcl::GEOM_BOX] == nullptr) return false;
  for (int row = 0; row < fcl::NODE_COUNT; ++row) {
    for (int column = 0; column < fcl::NODE_COUNT; ++column) {
      if (!fits(query, row, column, words[row * fcl::NODE_COUNT + column] != nullptr)) return false;
    }
  }
  return true;
}

struct Scan {
  Modules modules;
  DispatchTables found;
};

// The tables are zero-initialised statics, so they lie in the part of a writable segment that the
// file does not fill.
int scanModule(dl_phdr_info* module, std::size_t /*size*/, void* data) {
  const std::string_view path = module->dlpi_name != nullptr ? module->dlpi_name : "";
  const std::string_view name = path.substr(path.rfind('/') + 1);
  const bool is_libfcl = name.rfind("libfcl.so", 0) == 0 || name.rfind("libfcl-", 0) == 0;
  if (!is_libfcl && static_cast<Scan*>(data)->modules == Modules::kLibfcl) return 0;
  DispatchTables& found = static_cast<Scan*>(data)->found;
  for (int i = 0; i < module->dlpi_phnum; ++i) {
    const auto& segment = module->dlpi_phdr[i];
    if (segment.p_type != PT_LOAD || (segment.p_flags & PF_W) == 0) continue;
    const std::uintptr_t base = module->dlpi_addr + segment.p_vaddr;
    constexpr std::uintptr_t kStep = alignof(DispatchTable);
    for (std::uintptr_t address = (base + segment.p_filesz + kStep - 1) / kStep * kStep;
         address + sizeof(DispatchTable) <= base + segment.p_memsz; address += kStep) {
      void* const place = reinterpret_cast<void*>(address);  // NOLINT(performance-no-int-to-ptr)
      for (const auto& [query, list] : {std::pair{Query::kCollision, &found.collision},
                                        std::pair{Query::kDistance, &found.distance},
                                        std::pair{Query::kAdvancement, &found.advancement}}) {
        if (matches(static_cast<void**>(place), query)) {
          list->push_back(static_cast<DispatchTable*>(place));
        }
      }
    }
  }
  return 0;
}

}  // namespace

DispatchTables findDispatchTables(Modules modules) {
  Scan scan{modules, {}};
  dl_iterate_phdr(scanModule, &scan);
  return scan.found;
}

}  // namespace fcl_curves::detail
