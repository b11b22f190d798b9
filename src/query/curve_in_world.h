#pragma once

#include "fcl_curves/obstacles.h"
#include "obstacle/world_snapshot.h"
#include "query/pair.h"
#include "query/questions.h"
#include "search/world_problem.h"

// A curve among obstacles, as something that the questions can be put to. It goes through a World
// by its tree, and through plain Obstacles one by one.

namespace fcl_curves::detail {

/// An obstacle's number is its id in the World, or else its index in Obstacles::objects().
class CurveInWorld final : public Searchable, private ObjectSearch {
 public:
  CurveInWorld(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
               const QueryOptions& options);

  void search(Goal& goal) const override;
  Witness witness(const Candidate& candidate) const override;
  double lastParameter() const override { return tube_.window.upper; }

  Pair pairWith(int obstacle) const;

 private:
  void search(int id, Goal& goal) const override;
  void searchList(Goal& goal) const;

  const fcl::CollisionObjectd& curve_;
  const Obstacles& obstacles_;
  const WorldSnapshot* world_;
  bool is_signed_;
  Tube tube_;
  ObstacleOptions options_;
};

}  // namespace fcl_curves::detail
