#pragma once

#include "fcl_curves/obstacles.h"
#include "query/pair.h"
#include "query/questions.h"

namespace fcl_curves::detail {

/// A curve among obstacles. A sighting's target is an index into Obstacles::objects().
class CurveInWorld final : public Situation {
 public:
  CurveInWorld(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
               const QueryOptions& options);

  void search(Goal& goal) const override;
  Witness witness(const Sighting& sighting) const override;
  double lastParameter() const override { return tube_.window.upper; }

  Pair pairWith(const fcl::CollisionObjectd& obstacle) const;

 private:
  const fcl::CollisionObjectd& curve_;
  const Obstacles& obstacles_;
  Tube tube_;
  UnknownSpace unknown_space_;
};

}  // namespace fcl_curves::detail
