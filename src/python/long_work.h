#pragma once

// Work that runs without the GIL and stops at Ctrl-C. The library's search calls back now and then.
// On the calling thread that runs Python's signal handlers, and whatever they raise unwinds the
// search; helper threads only learn that they are to stop.

#include <cstddef>
#include <functional>
#include <optional>

#include "python/conversions.h"

namespace fcl_curves::python {

/// Tells the library to call back. Once, when the module is loaded.
void watchForSignals();

/// Calls `work`, which must not touch Python's objects, without the GIL.
void runInterruptibly(const std::function<void()>& work);

/// The same for a function with a result.
template <typename Work>
auto withoutGil(const Work& work) {
  std::optional<decltype(work())> result;
  runInterruptibly([&] { result.emplace(work()); });
  return std::move(*result);
}

/// Calls work(i) for every i below `count`, on up to `max_threads` threads, or on all cores for
/// zero. If calls throw, the exception of the least such i is thrown, and a refusal names that i.
///
/// The threads last for one call. A pool, such as OpenMP's, would hang in a child of
/// multiprocessing's fork.
void forEachInParallel(std::size_t count, unsigned max_threads,
                       const std::function<void(std::size_t)>& work);

}  // namespace fcl_curves::python
