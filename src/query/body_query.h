#pragma once

#include <typeinfo>

#include "fcl_curves/swept_body.h"
#include "query/robot_search.h"

// The four questions for a swept body among obstacles, and for two things that move at equal times.
// Both are a RobotQuery in which nothing is checked against itself.

namespace fcl_curves::detail {

/// Null for every other geometry.
inline const SweptBody* asSweptBody(const fcl::CollisionGeometryd* geometry) {
  if (geometry == nullptr || typeid(*geometry) != typeid(SweptBody)) return nullptr;
  return static_cast<const SweptBody*>(geometry);
}

/// At least the distance from a body's origin to any of its points.
double reachOf(const RigidBody& body);

/// It refers to the motions and to the obstacles.
class BodyQuery {
 public:
  /// `mover` stands for the body in Obstacles::Allowed.
  BodyQuery(const SweptBody& body, const fcl::Transform3d& pose, const Obstacles& obstacles,
            const QueryOptions& options, const fcl::CollisionObjectd* mover = nullptr);

  /// The same for an object that holds a SweptBody.
  BodyQuery(const fcl::CollisionObjectd& object, const Obstacles& obstacles,
            const QueryOptions& options);

  /// Over the times of `domain`.
  BodyQuery(const Tree& tree, const Tree& other, Interval domain, RobotOptions options);

  BodyQuery(const BodyQuery&) = delete;
  BodyQuery& operator=(const BodyQuery&) = delete;

  const RobotQuery& query() const { return query_; }

  /// The search of the whole window, to the options' tolerance or the finest that is possible.
  RobotSearch whole() const { return {query_, {query_.window(), raised_.tolerance}}; }
  double tolerance() const { return raised_.tolerance; }

  Answer<Approach> closest(double threshold = kInfinity) const;
  Answer<Clearance> clearance(double margin) const;
  Answer<FirstViolation> first(double margin) const;
  Violations violations(double margin) const;

 private:
  RobotOptions options_;
  RobotQuery query_;
  QueryOptions raised_;
};

}  // namespace fcl_curves::detail
