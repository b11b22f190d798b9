#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "fcl_curves/obstacles.h"
#include "fcl_curves/options.h"
#include "fcl_curves/results.h"
#include "fcl_curves/robot/motion.h"

// The questions of queries.h for a moving robot: every link against the obstacles, and against the
// other links at equal times. Windows and the parameters in results are times of the trajectory.
// Obstacles::Allowed is called with an element of Link::shapes in the place of the curve.
//
// An obstacle's mesh is a surface, as in FCL, unless QueryOptions::solid_meshes is set. A link's
// mesh is solid where it is closed: something wholly inside it is in contact. Bad input throws
// std::invalid_argument as in queries.h, and so do a robot without shapes, a curve among the
// obstacles, and QueryOptions::signed_distance. A tolerance below 1e-9 of the robot's length is
// raised to that.

namespace fcl_curves {

/// The allowed-collision matrix: the pairs that may touch, which a query leaves out.
class AllowedCollisions {
 public:
  /// Lets two links touch each other. A name that the robot lacks has no effect.
  void allow(const std::string& link, const std::string& other_link) {
    links_.insert(std::minmax(link, other_link));
  }

  /// Lets a link touch an obstacle, which is known by its address.
  void allow(const std::string& link, const fcl::CollisionObjectd& obstacle) {
    obstacles_.emplace(&obstacle, link);
  }

  bool allows(const std::string& link, const std::string& other_link) const {
    return links_.count(std::minmax(link, other_link)) > 0;
  }

  bool allows(const std::string& link, const fcl::CollisionObjectd& obstacle) const {
    return !obstacles_.empty() && obstacles_.count({&obstacle, link}) > 0;
  }

  /// The pairs of links, each once and with its names in order.
  const std::set<std::pair<std::string, std::string>>& linkPairs() const { return links_; }

 private:
  std::set<std::pair<std::string, std::string>> links_;
  std::set<std::pair<const fcl::CollisionObjectd*, std::string>> obstacles_;
};

/// Options of the queries on a robot.
struct RobotOptions : QueryOptions {
  /// Neighbouring links usually overlap at their joint, and have to be listed here.
  AllowedCollisions allowed;

  /// Whether links are checked against each other.
  bool self_collision = true;

  /// The margin between links. Unset, it is the margin that the query has for obstacles.
  std::optional<double> self_margin = std::nullopt;
};

/// A result of queries.h, with the links that its witness lies on.
template <typename Result>
struct RobotResult : Result {
  std::string link;        ///< Holds Witness::point. Empty if there is no witness.
  std::string other_link;  ///< Holds Witness::other_point if Witness::object is null.
};

/// How close does the robot come to the obstacles or to itself, where and when?
RobotResult<Approach> closestApproach(const RobotMotion& motion, const Obstacles& obstacles,
                                      const RobotOptions& options = {});

/// Does the robot keep the margin? Stops as soon as that is decided.
RobotResult<Clearance> checkClearance(const RobotMotion& motion, const Obstacles& obstacles,
                                      double margin, const RobotOptions& options = {});

/// When does its clearance first fall to the margin?
RobotResult<FirstViolation> firstViolation(const RobotMotion& motion, const Obstacles& obstacles,
                                           double margin, const RobotOptions& options = {});

/// Where a robot does not keep its margins.
struct RobotViolations {
  Verdict verdict = Verdict::kUndecided;
  Status status = Status::kUndecided;  ///< kUndecided: the stretches may hold clear parts too.
  /// For each link and each obstacle or other link, the times at which the two are too close, in
  /// the order of their starts. Every time outside them is proven clear, whatever the status. Two
  /// violations of a pair may be joined across a clear gap of under 1/1024 of the window. A stretch
  /// that is there for want of budget has no witness and names no link.
  std::vector<RobotResult<Violations::Stretch>> stretches;
  std::size_t work = 0;
};

/// During which times is which link too close to what?
RobotViolations allViolations(const RobotMotion& motion, const Obstacles& obstacles, double margin,
                              const RobotOptions& options = {});

/// The closest approach of each link that has shapes, in the order of Robot::links(). `link` is
/// always that link. The budget applies to each.
std::vector<RobotResult<Approach>> closestApproachByLink(const RobotMotion& motion,
                                                         const Obstacles& obstacles,
                                                         const RobotOptions& options = {});

/// All there is to say about a robot's trajectory.
struct RobotReport {
  Verdict verdict = Verdict::kUndecided;
  RobotResult<Approach> closest;      ///< The least clearance.
  RobotResult<FirstViolation> first;  ///< How far the trajectory is proven clear.
};

/// Validates a trajectory in one call. The tolerance applies to `closest`; the verdict is decided
/// to 1e-6 if that is finer. The budget applies to each of the two.
RobotReport checkRobot(const RobotMotion& motion, const Obstacles& obstacles, double margin,
                       const RobotOptions& options = {});

}  // namespace fcl_curves
