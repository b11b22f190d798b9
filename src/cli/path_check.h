#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "cli/options.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "cli/surroundings.h"
#include "fcl_curves/obstacles.h"
#include "fcl_curves/vehicles.h"

namespace fcl_curves::cli {

/// Checks the command line's trajectories against the world and against each other. A vehicle
/// waits at its first point before its trajectory starts, and stays at its last afterwards.
class PathCheck {
 public:
  struct Path {
    std::string name;
    io::Trajectory trajectory;
    std::shared_ptr<fcl::CollisionObjectd> object;

    /// The vehicle's centre at any time. World frame.
    Eigen::Vector3d at(double time) const;
    /// The parameters at which the vehicle is during `times`.
    Interval during(Interval times) const;
  };

  /// Reads the trajectories, and throws for bad input. Keeps references to all three arguments.
  PathCheck(const Options& options, const Surroundings& world, Progress& progress);

  Report run() const;

  const std::vector<Path>& paths() const { return paths_; }
  /// The times that are checked.
  Interval window() const { return window_; }
  /// A lower bound on every clearance during `times`, within `tolerance` if the budget allows.
  double leastClearance(Interval times, double tolerance) const;
  /// For each path, the times at which it is not proven to keep the margin.
  std::vector<std::vector<Interval>> violations(double tolerance) const;

 private:
  void refuseWhatNeedsARobot() const;
  void decideOnPairs();
  VehicleOptions queryOptions(Interval window) const;
  Finding findingOf(std::size_t path, const Witness& witness, const Path* other) const;

  const Options& options_;
  const Surroundings& world_;
  Progress& progress_;
  Obstacles obstacles_;
  std::vector<Path> paths_;
  std::vector<Vehicle> vehicles_;  // Empty unless the paths are checked against each other.
  QueryOptions query_;
  Interval window_;
  std::vector<std::string> notes_;
};

}  // namespace fcl_curves::cli
