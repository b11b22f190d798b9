#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fcl_curves/io/trajectory.h"
#include "fcl_curves/options.h"

namespace fcl_curves::cli {

/// The arguments of `fcl-curves check`. Every value is in range and applies to the mode.
struct Options {
  std::vector<std::string> trajectories;  ///< With a robot, they follow one another.
  std::vector<std::string> maps;
  std::vector<std::string> meshes;
  std::vector<std::string> scenes;
  double mesh_scale = 1;
  std::optional<double> point_radius;
  double margin = 0;
  double tolerance = 1e-6;  ///< 1e-4 by default with a robot.
  std::optional<double> from;
  std::optional<double> to;
  UnknownSpace unknown_space = UnknownSpace::kFree;
  std::optional<std::size_t> budget;
  bool json = false;
  bool solid_meshes = false;
  /// A link, or without a robot a trajectory, and what it may touch.
  std::vector<std::pair<std::string, std::string>> allow;
  std::string plot;
  std::optional<io::Interpolation> interpolation;  ///< Set if the flag was given.
  /// With a robot, only `columns`, `select` and `interpolation` can be set.
  io::TrajectoryOptions reading;

  // Without a robot only.
  double radius = 0;          ///< The largest of `radii`.
  std::vector<double> radii;  ///< One for each trajectory file.
  double downwash = 1;
  std::vector<Eigen::Vector3d> offsets;         ///< One for each trajectory file.
  std::vector<std::optional<io::Axes>> frames;  ///< One for each trajectory file.
  bool pairs = true;
  /// At most one of the two lists is filled, with an entry for each trajectory file.
  std::vector<std::string> footprints;
  std::vector<std::string> bodies;
  Interval heights;  ///< Of the footprints.

  bool hasBody() const { return !footprints.empty() || !bodies.empty(); }

  // With a robot only.
  std::string robot;
  std::string srdf;
  std::optional<double> self_margin;  ///< Between links. Unset, it is `margin`.
  std::map<std::string, double> joints;
  std::map<std::string, std::string> packages;

  /// The options of a query on trajectories that last for `domain` and have `size` pieces. The
  /// window is --from and --to cut to the domain. Throws std::invalid_argument if they miss it.
  QueryOptions query(Interval domain, std::size_t size) const;
};

/// Returns nothing if the arguments ask for the help or the version, which it prints. Throws for
/// bad arguments.
std::optional<Options> parseOptions(const std::vector<std::string>& arguments);

}  // namespace fcl_curves::cli
