#include "fcl_curves/world.h"

#include <algorithm>
#include <atomic>
#include <unordered_set>

#include <fcl/broadphase/broadphase_collision_manager.h>

#include "obstacle/world_snapshot.h"

// The public faces of a set of obstacles: Obstacles, which only lists them, and World.

namespace fcl_curves {

Obstacles::Obstacles(const fcl::CollisionObjectd& object, Allowed allowed)
    : objects_{&object}, allowed_(std::move(allowed)) {}

Obstacles::Obstacles(const fcl::CollisionObjectd&& object, Allowed allowed)
    : Obstacles(std::vector{std::make_shared<fcl::CollisionObjectd>(object)}, std::move(allowed)) {}

Obstacles::Obstacles(std::vector<const fcl::CollisionObjectd*> objects, Allowed allowed)
    : objects_(std::move(objects)), allowed_(std::move(allowed)) {
  const auto null = std::find(objects_.begin(), objects_.end(), nullptr);
  if (null != objects_.end()) {
    detail::refuse("Obstacles", "object " + std::to_string(null - objects_.begin()) + " is null");
  }
}

Obstacles::Obstacles(const fcl::BroadPhaseCollisionManager<double>& manager, Allowed allowed)
    : allowed_(std::move(allowed)) {
  std::vector<fcl::CollisionObjectd*> objects;
  manager.getObjects(objects);
  objects_.assign(objects.begin(), objects.end());
}

World::World(const Obstacles& obstacles) : Obstacles(obstacles) {
  if (!snapshot_) *this = World(obstacles, Octrees::kPrepared);
}

World::World(const Obstacles& obstacles, Octrees octrees) : Obstacles(obstacles) {
  snapshot_ = std::make_shared<detail::WorldSnapshot>(octrees == Octrees::kLive);
  snapshot_->update(objects_);
}

// A snapshot that copies share is never written to. The fence orders our writes after the reads of
// a copy that another thread has just let go of.
detail::WorldSnapshot& World::ownSnapshot() {
  if (snapshot_.use_count() > 1) snapshot_ = std::make_shared<detail::WorldSnapshot>(*snapshot_);
  std::atomic_thread_fence(std::memory_order_acquire);
  return *snapshot_;
}

void World::update(const Obstacles& changed) {
  for (const fcl::CollisionObjectd* added : ownSnapshot().update(changed.objects_)) {
    objects_.push_back(added);
    const auto owner = std::find_if(changed.owned_.begin(), changed.owned_.end(),
                                    [&](const auto& object) { return object.get() == added; });
    if (owner != changed.owned_.end()) owned_.push_back(*owner);
  }
}

void World::remove(const Obstacles& gone) {
  const std::unordered_set<const fcl::CollisionObjectd*> listed(gone.objects_.begin(),
                                                                gone.objects_.end());
  ownSnapshot().remove(gone.objects_);
  objects_.erase(std::remove_if(objects_.begin(), objects_.end(),
                                [&](const auto* object) { return listed.count(object) > 0; }),
                 objects_.end());
  owned_.erase(std::remove_if(owned_.begin(), owned_.end(),
                              [&](const auto& object) { return listed.count(object.get()) > 0; }),
               owned_.end());
}

}  // namespace fcl_curves
