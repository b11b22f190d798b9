#pragma once

#include <cstddef>

// Counts this thread's calls of operator new, by replacing it in the whole program.

namespace fcl_curves::test {

/// False under a sanitizer, which needs the operator for itself.
bool countsAllocations();
std::size_t allocationCount();

}  // namespace fcl_curves::test
