#pragma once

#include <functional>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

namespace fcl {
template <typename S>
class BroadPhaseCollisionManager;
}  // namespace fcl

namespace fcl_curves {

/// What a query checks a curve against. It converts from one object, a list or a broad-phase
/// manager, and refers to the objects without owning them. Poses are read at each query; a
/// manager's membership is read here, once. A curve is never checked against itself.
class Obstacles {
 public:
  /// Returns true for a pair that may touch, which the query then leaves out.
  using Allowed = std::function<bool(const fcl::CollisionObjectd& curve,
                                     const fcl::CollisionObjectd& obstacle)>;

  Obstacles(const fcl::CollisionObjectd& object, Allowed allowed = {});
  /// Throws std::invalid_argument for a null object.
  Obstacles(std::vector<const fcl::CollisionObjectd*> objects, Allowed allowed = {});
  Obstacles(const fcl::BroadPhaseCollisionManager<double>& manager, Allowed allowed = {});

  const std::vector<const fcl::CollisionObjectd*>& objects() const { return objects_; }

  /// Whether a query on `curve` leaves `obstacle` out.
  bool allows(const fcl::CollisionObjectd& curve, const fcl::CollisionObjectd& obstacle) const {
    return &curve == &obstacle || (allowed_ && allowed_(curve, obstacle));
  }

 private:
  std::vector<const fcl::CollisionObjectd*> objects_;
  Allowed allowed_;
};

}  // namespace fcl_curves
