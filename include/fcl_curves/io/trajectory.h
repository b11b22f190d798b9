#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fcl_curves/curve.h"
#include "fcl_curves/io/read_error.h"

namespace fcl_curves::io {

/// How waypoints are joined.
enum class Interpolation {
  kLinear,  ///< By straight lines.
  kCubic,   ///< By the natural cubic spline.
};

/// What a file cannot say itself. Each field is the command line's option of the same name, which
/// is how error messages refer to it.
struct TrajectoryOptions {
  /// A table's columns, written as its header would be, such as "t,x,y,z"; "_" skips one. A table
  /// with a header of another length keeps its own, and one that contradicts these is refused.
  std::string columns;
  /// Keeps only those rows of a table that have these values in these columns.
  std::map<std::string, std::string> select;
  Interpolation interpolation = Interpolation::kLinear;
  /// Gives times to waypoints that have none: the straight distance so far, over this speed.
  std::optional<double> speed;
};

/// One vehicle's path, as read from a file.
struct Trajectory {
  /// What the curve's parameter measures.
  enum class Parameter {
    kTime,       ///< The file's own times, in seconds; or the parameter of control points.
    kWaypoint,   ///< The waypoint's index, from 0.
    kArcLength,  ///< The file's own distances along the path.
    kFraction,   ///< From 0 at a row's start to 1 at its end.
  };

  std::string id;  ///< The vehicle's id, or "line N" for a row of starts and ends; else empty.
  std::shared_ptr<const Curve> curve;
  Parameter parameter = Parameter::kTime;
  std::size_t pieces = 1;   ///< The size of the curve, to scale a query's budget with.
  std::string description;  ///< For a person: what was read, and how it was interpolated.
};

/// Reads polynomials, waypoints or control points, and recognises the format from the content.
/// Returns at least one trajectory: one for each vehicle, in the order of the file. Throws
/// ReadError for a file that is malformed, too large or ambiguous, and std::invalid_argument for a
/// speed that is not positive.
std::vector<Trajectory> readTrajectories(const std::string& file,
                                         const TrajectoryOptions& options = {});

}  // namespace fcl_curves::io
