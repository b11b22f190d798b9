#pragma once

#include <functional>
#include <memory>
#include <vector>

#include <fcl/narrowphase/collision_object.h>

namespace fcl {
template <typename S>
class BroadPhaseCollisionManager;
}  // namespace fcl

namespace fcl_curves {

namespace detail {
class WorldSnapshot;
}  // namespace detail

/// What a query checks a curve against. It converts from one object, a list or a broad-phase
/// manager, and refers to the objects without owning them. Poses are read at each query; a
/// manager's membership is read here, once. A curve is never checked against itself.
///
/// A query visits every object. For more than a few, make a World (world.h).
class Obstacles {
 public:
  /// Returns true for a pair that may touch, which the query then leaves out.
  using Allowed = std::function<bool(const fcl::CollisionObjectd& curve,
                                     const fcl::CollisionObjectd& obstacle)>;

  Obstacles(const fcl::CollisionObjectd& object, Allowed allowed = {});
  /// Keeps a copy of a temporary, such as the object that a geometry converts to.
  Obstacles(const fcl::CollisionObjectd&& object, Allowed allowed = {});
  /// Throws std::invalid_argument for a null object.
  Obstacles(std::vector<const fcl::CollisionObjectd*> objects, Allowed allowed = {});
  Obstacles(const fcl::BroadPhaseCollisionManager<double>& manager, Allowed allowed = {});

  /// Shares the ownership of the objects.
  template <typename Object>
  Obstacles(const std::vector<std::shared_ptr<Object>>& objects, Allowed allowed = {})
      : Obstacles(addressesOf(objects), std::move(allowed)) {
    owned_.assign(objects.begin(), objects.end());
  }

  const std::vector<const fcl::CollisionObjectd*>& objects() const { return objects_; }

  /// Whether a query on `curve` leaves `obstacle` out.
  bool allows(const fcl::CollisionObjectd& curve, const fcl::CollisionObjectd& obstacle) const {
    return &curve == &obstacle || (allowed_ && allowed_(curve, obstacle));
  }

 private:
  friend class World;
  friend class detail::WorldSnapshot;

  template <typename Pointers>
  static std::vector<const fcl::CollisionObjectd*> addressesOf(const Pointers& objects) {
    std::vector<const fcl::CollisionObjectd*> addresses;
    addresses.reserve(objects.size());
    for (const auto& object : objects) addresses.push_back(object.get());
    return addresses;
  }

  std::vector<const fcl::CollisionObjectd*> objects_;
  Allowed allowed_;
  std::vector<std::shared_ptr<const fcl::CollisionObjectd>> owned_;
  std::shared_ptr<detail::WorldSnapshot> snapshot_;  // Set in a World, and in its copies.
};

}  // namespace fcl_curves
