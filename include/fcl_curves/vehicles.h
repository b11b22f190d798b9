#pragma once

#include <cstddef>
#include <vector>

#include "fcl_curves/options.h"
#include "fcl_curves/results.h"

// Vehicles are compared at equal times, so their paths may cross. Windows and the parameters in
// results are common times. Bad input throws std::invalid_argument, as in queries.h.

namespace fcl_curves {

/// A ball or a body that follows a curve whose parameter is time.
struct Vehicle {
  /// Holds a CurveGeometry, whose radius is the ball's, or a SweptBody. Not owned.
  const fcl::CollisionObjectd* path = nullptr;
  /// The vehicle is at the curve's parameter t at the common time t + time_offset.
  double time_offset = 0;
  /// Whether it waits at its first point before it starts. If not, it is absent until then.
  bool hovers_before = true;
  /// Whether it stays at its last point once it has finished. If not, it is gone.
  bool hovers_after = true;
};

/// Options of the queries on vehicles.
struct VehicleOptions : QueryOptions {
  /// Stretches every vehicle's ball along the world's z axis by this factor, at least 1, to keep
  /// others out of its downwash. Distances and margins are then measured with heights divided by
  /// the factor, so they never exceed the true gap between the ellipsoids. It must be 1 with a
  /// SweptBody.
  double downwash = 1;
};

/// How close do two vehicles come, and when? Infinitely far if they are never there together.
Approach closestApproach(const Vehicle& vehicle, const Vehicle& other,
                         const VehicleOptions& options = {});

/// Do two vehicles keep the margin?
Clearance checkClearance(const Vehicle& vehicle, const Vehicle& other, double margin,
                         const VehicleOptions& options = {});

/// When does their clearance first fall to the margin?
FirstViolation firstViolation(const Vehicle& vehicle, const Vehicle& other, double margin,
                              const VehicleOptions& options = {});

/// During which times are they within the margin?
Violations allViolations(const Vehicle& vehicle, const Vehicle& other, double margin,
                         const VehicleOptions& options = {});

/// Two vehicles of a swarm, by index (first < second), and their closest approach.
struct Encounter {
  std::size_t first = 0;
  std::size_t second = 0;
  Approach approach;
};

/// The state of a whole swarm.
struct SwarmReport {
  Verdict verdict = Verdict::kUndecided;
  /// The closest pair. Its bounds and status speak for the whole swarm. Empty if no two vehicles
  /// are ever there together.
  std::optional<Encounter> closest;
  /// Every pair that is not proven to keep the margin, closest first.
  std::vector<Encounter> violations;
  std::size_t work = 0;
};

/// Checks all pairs of a swarm. The budget applies to each pair.
SwarmReport checkSwarm(const std::vector<Vehicle>& vehicles, double margin,
                       const VehicleOptions& options = {});

}  // namespace fcl_curves
