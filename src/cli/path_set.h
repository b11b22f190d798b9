#pragma once

#include <cstddef>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "cli/body.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/surroundings.h"

// The command line's trajectories, read and placed, and which pairs are not to be checked.

namespace fcl_curves::cli {

struct Path {
  std::string name;      ///< No other path has it.
  std::size_t file = 0;  ///< Its place among the trajectory files.
  double radius = 0;
  io::Trajectory trajectory;
  std::shared_ptr<fcl::CollisionObjectd> object;
  std::shared_ptr<const Body> body;  ///< Null for a ball.

  /// The vehicle's centre at any time. World frame.
  Eigen::Vector3d at(double time) const;
  /// The parameters at which the vehicle is during `times`.
  Interval during(Interval times) const;
};

/// The times of `range` that are nearest to those of `span`.
Interval clamped(Interval span, Interval range);

/// From the earliest start to the latest end.
Interval timesOf(const std::vector<const Path*>& paths);

class PathSet {
 public:
  /// Throws for a bad file, and for a name in --allow that nothing has.
  PathSet(const Options& options, const Surroundings& world, Progress& progress);

  const std::vector<Path>& paths() const { return paths_; }
  std::vector<const Path*> all() const;
  std::size_t pieces() const;
  /// The different bodies that the paths have.
  const std::vector<std::shared_ptr<const Body>>& bodies() const { return bodies_; }
  const std::vector<std::string>& notes() const { return notes_; }

  /// Whether --allow lets a path's object touch an obstacle or another path's object.
  bool allows(const fcl::CollisionObjectd& path, const fcl::CollisionObjectd& other) const {
    return allowed_.count({&path, &other}) > 0;
  }
  /// Whether the two are different vehicles that must keep apart.
  bool mustKeepApart(const Path& path, const Path& other) const;

 private:
  void read(std::size_t file, const Options& options);
  std::shared_ptr<const Body> bodyOf(std::size_t file, const Options& options);
  void allow(const std::string& first, const std::string& second, const Options& options,
             const Surroundings& world);
  void noteFrames(const Surroundings& world);

  std::vector<Path> paths_;
  std::vector<std::shared_ptr<const Body>> bodies_;
  std::set<std::pair<const fcl::CollisionObjectd*, const fcl::CollisionObjectd*>> allowed_;
  std::vector<std::string> notes_;
};

}  // namespace fcl_curves::cli
