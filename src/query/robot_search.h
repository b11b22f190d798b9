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
  int other_link = -1;  ///< Below `link`.

  friend bool operator<(const LinkPair& a, const LinkPair& b) {
    return std::tie(a.link, a.obstacle, a.other_link) < std::tie(b.link, b.obstacle, b.other_link);
  }
};

/// What the searches of one call share. It checks the call's arguments, and refers to them.
class RobotQuery {
 public:
  RobotQuery(const RobotMotion& motion, const Obstacles& obstacles, const RobotOptions& options);

  const RobotOptions& options() const { return options_; }
  const RobotData& robot() const { return robot_; }
  const Kinematics& kinematics() const { return kinematics_; }
  const WorldSnapshot& world() const { return *world_; }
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
    return {result, nameOf(subjects.shape), nameOf(subjects.other_shape)};
  }
  template <typename Result>
  RobotResult<Result> withLinks(const Answer<Result>& answer) const {
    return withLinks<Result>(answer, answer.subjects);
  }

 private:
  friend class RobotSearch;

  std::string nameOf(int shape) const;
  bool mayAllTouch(const fcl::CollisionObjectd& obstacle) const;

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
  };

  RobotSearch(const RobotQuery& query, Scope scope);

  void search(Goal& goal) const override;
  Witness witness(const Candidate& candidate) const override;
  double lastParameter() const override { return scope_.window.upper; }

 private:
  class Containment;

  bool isChecked(std::size_t link, std::size_t other) const;
  bool mayTouch(int shape, int obstacle) const;
  void pairWithWorld();
  void pairBodies(std::size_t body, std::size_t frame);

  const RobotQuery& query_;
  const RobotData& robot_;
  Scope scope_;
  double reach_;  // At least the distance from the world's origin to any point of the robot.
  double rounding_error_;
  std::vector<BodyProblem::Root> roots_;
};

}  // namespace fcl_curves::detail
