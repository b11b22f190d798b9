#pragma once

#include <vector>

#include "fcl_curves/queries.h"

// The queries of queries.h for many curves at once, on OpenMP threads. Link fcl_curves::batch.
//
// Result i is exactly what the serial call gives for curves[i]. If calls throw, the exception of
// the first such curve is thrown. The obstacles' filter is called from several threads.

namespace fcl_curves {

/// Options of a batch. The budget applies to each curve.
struct BatchOptions : QueryOptions {
  /// At most this many threads work on the batch. Zero means OpenMP's default.
  unsigned max_threads = 0;
};

std::vector<Approach> closestApproach(const std::vector<const fcl::CollisionObjectd*>& curves,
                                      const Obstacles& obstacles, const BatchOptions& options = {});

std::vector<Clearance> checkClearance(const std::vector<const fcl::CollisionObjectd*>& curves,
                                      const Obstacles& obstacles, double margin,
                                      const BatchOptions& options = {});

std::vector<FirstViolation> firstViolation(const std::vector<const fcl::CollisionObjectd*>& curves,
                                           const Obstacles& obstacles, double margin,
                                           const BatchOptions& options = {});

std::vector<Violations> allViolations(const std::vector<const fcl::CollisionObjectd*>& curves,
                                      const Obstacles& obstacles, double margin,
                                      const BatchOptions& options = {});

}  // namespace fcl_curves
