#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "fcl_curves/io/trajectory.h"

// The last step of every path reader: applies --frame, --speed, --closed and --interpolation to
// what the file says, or notes that an option does not apply.

namespace fcl_curves::io::detail {

/// One vehicle's waypoints, as a table or a message has them. Each list but `points` may be empty.
struct Track {
  std::string id;
  std::string frame_id;
  Trajectory::Parameter parameter = Trajectory::Parameter::kWaypoint;
  std::vector<Eigen::Vector3d> points;
  std::vector<double> parameters;  ///< Times or arc lengths. They may repeat, but not decrease.
  std::vector<double> yaws;
  std::vector<Eigen::Quaterniond> quaternions;
  double last_wait = 0;  ///< The time from the last waypoint on, if the file gives it.

  /// Appends a waypoint of `other`, with all that it has.
  void addWaypointOf(const Track& other, std::size_t index);
};

/// Along the straight lines between the points.
double lengthOf(const std::vector<Eigen::Vector3d>& points);

/// The curve through the waypoints. Throws std::invalid_argument as the curves do.
Trajectory joinWaypoints(Track track, const TrajectoryOptions& options);

/// The same for a file that defines the whole curve.
Trajectory withOptionsApplied(Trajectory trajectory, const TrajectoryOptions& options);

/// The note on a z-down file. `why` is such as "PX4 writes its logs".
std::string zDownNote(const std::string& why);

}  // namespace fcl_curves::io::detail
