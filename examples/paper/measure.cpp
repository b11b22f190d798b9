#include "measure.h"

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <new>
#include <vector>

namespace {

std::size_t allocated = 0;

}  // namespace

// Weak, so that a sanitizer's own allocator may take their place.
[[gnu::weak]] void* operator new(std::size_t size) {
  allocated += size;
  if (void* const memory = std::malloc(std::max<std::size_t>(size, 1))) return memory;
  throw std::bad_alloc();
}
[[gnu::weak]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::weak]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

namespace paper {

double microseconds(double seconds, const std::function<void()>& action) {
  constexpr int kBatches = 15;
  const auto time = [&](int calls) {
    const std::clock_t start = std::clock();
    for (int i = 0; i < calls; ++i) action();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  };
  if (seconds == 0) return 1e6 * time(1);
  int calls = 1;
  while (time(calls) < seconds / (2 * kBatches)) calls *= 2;
  std::vector<double> times(kBatches);
  for (double& each : times) each = 1e6 * time(calls) / calls;
  std::sort(times.begin(), times.end());
  return times[kBatches / 2];
}

std::size_t allocatedBytes(const std::function<void()>& action) {
  const std::size_t before = allocated;
  action();
  return allocated - before;
}

}  // namespace paper
