#include "ompl/allocations.h"

#include <cstdlib>
#include <new>

#include "math/sanitized.h"

namespace {
thread_local std::size_t allocations_so_far = 0;
}  // namespace

std::size_t fcl_curves::test::allocationCount() { return allocations_so_far; }

#ifdef FCL_CURVES_SANITIZED
bool fcl_curves::test::countsAllocations() { return false; }
#else
bool fcl_curves::test::countsAllocations() { return true; }

void* operator new(std::size_t size) {
  ++allocations_so_far;
  if (void* const memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
#endif
