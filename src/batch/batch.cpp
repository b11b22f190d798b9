#include "fcl_curves/batch.h"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <mutex>
#include <string>

#include "math/require.h"

namespace fcl_curves {
namespace {

using Curves = std::vector<const fcl::CollisionObjectd*>;

template <typename Query>
auto forEach(const Curves& curves, const BatchOptions& options, Query query) {
  std::vector<decltype(query(*curves[0]))> results(curves.size());
  const std::size_t wanted = options.max_threads > 0
                                 ? std::min<std::size_t>(options.max_threads, omp_get_num_procs())
                                 : omp_get_max_threads();
  const int threads = static_cast<int>(std::clamp<std::size_t>(curves.size(), 1, wanted));
  // Small enough to balance the load, and large enough to keep threads off each other's results.
  const std::size_t chunk = std::clamp<std::size_t>(curves.size() / 16 / wanted, 1, 16);

  std::mutex failure_mutex;
  std::exception_ptr failure;
  std::size_t first_failed = curves.size();
#pragma omp parallel for num_threads(threads) schedule(dynamic, chunk)
  for (std::size_t i = 0; i < curves.size(); ++i) {
    try {
      if (curves[i] == nullptr) detail::refuse("batch", "curve " + std::to_string(i) + " is null");
      results[i] = query(*curves[i]);
    } catch (...) {
      const std::lock_guard<std::mutex> lock(failure_mutex);
      if (i < first_failed) {
        first_failed = i;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
  return results;
}

}  // namespace

std::vector<Approach> closestApproach(const Curves& curves, const Obstacles& obstacles,
                                      const BatchOptions& options) {
  return forEach(curves, options,
                 [&](const auto& curve) { return closestApproach(curve, obstacles, options); });
}

std::vector<Clearance> checkClearance(const Curves& curves, const Obstacles& obstacles,
                                      double margin, const BatchOptions& options) {
  return forEach(curves, options, [&](const auto& curve) {
    return checkClearance(curve, obstacles, margin, options);
  });
}

std::vector<FirstViolation> firstViolation(const Curves& curves, const Obstacles& obstacles,
                                           double margin, const BatchOptions& options) {
  return forEach(curves, options, [&](const auto& curve) {
    return firstViolation(curve, obstacles, margin, options);
  });
}

std::vector<Violations> allViolations(const Curves& curves, const Obstacles& obstacles,
                                      double margin, const BatchOptions& options) {
  return forEach(curves, options, [&](const auto& curve) {
    return allViolations(curve, obstacles, margin, options);
  });
}

}  // namespace fcl_curves
