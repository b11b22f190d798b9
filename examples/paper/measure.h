#pragma once

#include <cstddef>
#include <functional>

namespace paper {

/// The median CPU time of a call in microseconds, over batches that take `seconds` in all.
double microseconds(double seconds, const std::function<void()>& action);

/// The bytes that one call asks of operator new.
std::size_t allocatedBytes(const std::function<void()>& action);

}  // namespace paper
