#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <Eigen/Geometry>

#include "fcl_curves/curve.h"
#include "fcl_curves/io/read_error.h"
#include "fcl_curves/rigid_motion.h"

namespace fcl_curves::io {

/// How waypoints are joined.
enum class Interpolation {
  kLinear,  ///< By straight lines.
  kCubic,   ///< By the natural cubic spline.
};

/// Which way a file's axes point.
enum class Axes {
  kEnu,  ///< z is up, as in ROS. The coordinates stay as written.
  kNed,  ///< North, east, down, as in PX4. The point (x, y, z) is read as (y, x, -z).
};

/// What a file cannot say itself. Each field is the command line's option of the same name, which
/// is how error messages refer to it.
struct TrajectoryOptions {
  /// A table's columns, written as its header would be, such as "t,x,y,z"; "_" skips one, and
  /// "-z" negates one. A table with a header of another length keeps its own, with a note, and one
  /// that contradicts these is refused.
  std::string columns;
  /// Keeps only those rows of a table that have these values in these columns.
  std::map<std::string, std::string> select;
  Interpolation interpolation = Interpolation::kLinear;
  /// Gives times to waypoints that have none: the straight distance so far, over this speed.
  std::optional<double> speed;
  /// Unset, the coordinates stay as written, and a log that is known to be z-down gets a note.
  std::optional<Axes> frame = std::nullopt;
  /// Joins the last waypoint to the first, as on a lap.
  bool closed = false;
};

/// How a vehicle is turned along its path, in the curve's axes. Each list of values is empty if the
/// file does not have it. A value that is missing or is no number is NaN: a ball does not need it.
struct Orientations {
  /// The curve's parameter at each waypoint, or at the start of each polynomial piece.
  std::vector<double> parameters;
  /// At each waypoint: radians from x towards y.
  std::vector<double> yaws;
  /// At each waypoint: from a quaternion, a matrix, or roll, pitch and yaw. Not normalised.
  std::vector<Eigen::Quaterniond> quaternions;
  /// For each piece: the yaw's coefficients on the piece's own clock, from the constant term up.
  std::vector<std::vector<double>> yaw_polynomials;
  /// What else the file says about the orientation, which is not read; else empty.
  std::string unread = {};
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
  /// For a person: what the file holds that was not read, and what had to be assumed.
  std::vector<std::string> notes = {};
  std::string frame_id = {};  ///< The frame that the file names; else empty.
  Orientations orientations = {};
  /// In a capture of several plans, the number of this one's message, from 1; else 0. Those with
  /// the same id are plans of one vehicle.
  std::size_t message = 0;
};

/// Reads polynomials, waypoints, control points or a path message, and recognises the format from
/// the content. Returns at least one trajectory: one for each vehicle, in the order of the file.
/// Throws ReadError for a file that is malformed, too large or ambiguous, and std::invalid_argument
/// for a speed that is not positive.
std::vector<Trajectory> readTrajectories(const std::string& file,
                                         const TrajectoryOptions& options = {});

/// How a body follows the trajectory: with the file's quaternions, or else its yaws, or else
/// heading along the path. Throws std::invalid_argument if the file's orientations are incomplete
/// or not read, or if a quaternion has zero length. What was chosen or assumed is added to `notes`.
RigidMotion motionOf(const Trajectory& trajectory, std::vector<std::string>* notes = nullptr);

}  // namespace fcl_curves::io
