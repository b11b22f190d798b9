#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/options.h"
#include "cli/path_set.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "cli/surroundings.h"
#include "fcl_curves/vehicles.h"
#include "fcl_curves/world.h"

namespace fcl_curves::cli {

/// Checks the command line's trajectories against the world and against each other. A vehicle
/// waits at its first point before its trajectory starts, and stays at its last afterwards.
class PathCheck {
 public:
  /// Reads the trajectories, and throws for bad input. Keeps references to all three arguments.
  PathCheck(const Options& options, const Surroundings& world, Progress& progress);

  PathCheck(const PathCheck&) = delete;
  PathCheck& operator=(const PathCheck&) = delete;

  Report run() const;

  const std::vector<Path>& paths() const { return set_.paths(); }
  /// The times that are checked.
  Interval window() const { return window_; }
  /// A lower bound on every clearance during `times`, within `tolerance` if the budget allows.
  double leastClearance(Interval times, double tolerance) const;

 private:
  /// Paths that are all compared with each other.
  struct Swarm {
    std::vector<const Path*> paths;
    std::vector<Vehicle> vehicles;
    Interval moving;  ///< At other times, all of them wait.
  };

  void formSwarms();
  void noteClocks();
  VehicleOptions queryOptions(Interval window) const;
  std::optional<Finding> findingOf(const Path& path, const std::optional<Witness>& witness,
                                   const Path* other = nullptr) const;
  Interval withWaiting(Interval moving, Interval span) const;
  void checkObstacles(const Path& path, Report& report) const;
  void listViolations(const Path& path, Report& report) const;
  void noteIfInsideMesh(const Path& path, Report& report) const;
  void checkPairs(const Swarm& swarm, Report& report) const;

  const Options& options_;
  const Surroundings& world_;
  Progress& progress_;
  PathSet set_;
  World obstacles_;
  std::vector<Swarm> swarms_;  // Empty unless paths are checked against each other.
  QueryOptions query_;
  Interval window_;
  std::vector<std::string> notes_;
};

}  // namespace fcl_curves::cli
