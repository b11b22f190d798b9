#pragma once

#include "query/robot_proof.h"

namespace fcl_curves::detail {

/// proveMotion() for many straight motions of one robot in one World, with all that they share
/// prepared. Threads may share it.
class EdgeProver {
 public:
  /// The positions of an edge are those of `joint_names`, and the other joints stay at `state`.
  /// Throws std::invalid_argument for whatever the queries refuse.
  EdgeProver(Robot robot, std::vector<std::string> joint_names, JointState state,
             Obstacles obstacles, double margin, RobotOptions options);

  /// Its `t` is a fraction of the edge, and it has no witness. `to` may be `from` itself. It
  /// allocates only for an edge that the first pass does not settle.
  FirstViolation prove(const double* from, const double* to, FirstPass::Find find) const;

  const Robot& robot() const { return robot_; }
  const std::vector<std::string>& jointNames() const { return joint_names_; }

 private:
  /// A body's joint is at multiplier * one of an edge's positions + offset.
  struct Drive {
    std::size_t index = 0;
    double multiplier = 0;
    double offset = 0;
  };
  class Line;

  RobotMotion motionOf(const double* from, const double* to) const;

  Robot robot_;
  std::vector<std::string> joint_names_;
  JointState state_;
  Obstacles obstacles_;
  double margin_;
  RobotOptions options_;
  std::vector<Drive> drives_;
  std::optional<FirstPass> pass_;  // None for plain Obstacles, which may move between edges.
};

}  // namespace fcl_curves::detail
