#pragma once

#include <functional>
#include <optional>
#include <tuple>

#include "fcl_curves/robot/queries.h"
#include "motion/robot_data.h"
#include "obstacle/world_snapshot.h"
#include "query/questions.h"
#include "search/body_problem.h"

// A moving robot among obstacles, as something that the questions can be put to. It decides what is
// paired with what, and finds what starts inside a closed mesh. BodyProblem does the rest.

namespace fcl_curves::detail {

/// A link, and the obstacle or the other link that it is checked against.
struct LinkPair {
  int link;
  int obstacle = -1;    ///< An id in the world's snapshot.
  int other_link = -1;  ///< Below `link`, unless it is on a second robot.

  friend bool operator<(const LinkPair& a, const LinkPair& b) {
    return std::tie(a.link, a.obstacle, a.other_link) < std::tie(b.link, b.obstacle, b.other_link);
  }
};

/// What the searches of one call share. It checks the call's arguments, and refers to them.
class RobotQuery {
 public:
  RobotQuery(const RobotMotion& motion, const Obstacles& obstacles, const RobotOptions& options);

  /// The first tree over the times of `domain`. A second one takes the place of its own other
  /// links, and carries the obstacles. `mover`, if given, stands for the shapes in
  /// Obstacles::Allowed.
  RobotQuery(const Forest& forest, Interval domain, const Obstacles& obstacles,
             const RobotOptions& options, const fcl::CollisionObjectd* mover = nullptr);

  const RobotOptions& options() const { return options_; }
  const RobotData& robot() const { return robot_; }
  const Kinematics& kinematics() const { return kinematics_; }
  const WorldSnapshot& world() const { return *world_; }
  /// Whether that lasts longer than this query.
  bool hasWorld() const { return !own_world_; }
  const Forest& forest() const { return forest_; }
  Interval window() const { return window_; }

  bool mayTouch(const RobotData::LinkShape& shape, const fcl::CollisionObjectd& obstacle) const;
  bool linksMayTouch(std::size_t link, std::size_t other) const {
    return link == other || link_matrix_[link * robot_.links.size() + other];
  }

  /// The options, with this tolerance or the finest that the robot allows.
  QueryOptions withTolerance(double tolerance) const;

  /// What must be added to the clearance between links for `margin` to stand for their own.
  double selfBonus(double margin) const { return margin - options_.self_margin.value_or(margin); }

  LinkPair pairOf(const Subjects& subjects) const;

  template <typename Result>
  RobotResult<Result> withLinks(const Result& result, const Subjects& subjects) const {
    return {result, nameOf(robot_, subjects.shape), nameOf(otherRobot(), subjects.other_shape)};
  }
  template <typename Result>
  RobotResult<Result> withLinks(const Answer<Result>& answer) const {
    return withLinks<Result>(answer, answer.subjects);
  }

 private:
  friend class RobotSearch;

  static std::string nameOf(const RobotData& robot, int shape);
  const RobotData& otherRobot() const {
    return forest_.second() != nullptr ? forest_.second()->robot : robot_;
  }
  bool mayAllTouch(const fcl::CollisionObjectd& obstacle) const;

  Forest forest_;
  const fcl::CollisionObjectd* mover_;
  const Kinematics& kinematics_;
  const RobotData& robot_;
  const Obstacles& obstacles_;
  const RobotOptions& options_;
  Interval window_;
  std::optional<WorldSnapshot> own_world_;  // For plain Obstacles.
  const WorldSnapshot* world_;
  std::vector<bool> link_matrix_;
};

/// Some of a query's pairs during some of its times.
class RobotSearch final : public Searchable {
 public:
  struct Scope {
    Interval window;
    double tolerance;
    double self_bonus = 0;
    /// Which pairs to check; all, if it is empty. With an obstacle of -1 and no other link, it is
    /// asked whether the link is to be checked against any obstacle.
    std::function<bool(const LinkPair&)> includes = {};
    bool meshes_are_hollow = false;                ///< Even those of links, as in FCL.
    std::optional<WorldPart> only = std::nullopt;  ///< If set, it stands for all obstacles.
  };

  RobotSearch(const RobotQuery& query, Scope scope);

  void search(Goal& goal) const override;
  Witness witness(const Candidate& candidate) const override;
  double lastParameter() const override { return scope_.window.upper; }

 private:
  class Containment;

  /// Offers the goal what starts inside a closed mesh.
  void findContained(Timeline& timeline, Hierarchy& world, const std::vector<Part>& world_roots,
                     Goal& goal) const;

  bool isChecked(std::size_t link, std::size_t other) const;
  bool mayTouch(int shape, int obstacle) const;
  bool isCheckedAcross(std::size_t link, std::size_t other) const;
  void pairWithWorld();
  void pairTrees(const Tree& second);
  void pairBodies(std::size_t body, std::size_t frame);

  const RobotQuery& query_;
  const RobotData& robot_;
  Scope scope_;
  const Tree& tree_;
  double rounding_error_;
  std::vector<BodyProblem::Root> roots_;
};

}  // namespace fcl_curves::detail
