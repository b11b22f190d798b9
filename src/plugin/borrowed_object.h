#pragma once

#include <memory>

#include <fcl/narrowphase/collision_object.h>

namespace fcl_curves::detail {

/// An object for a geometry that FCL's calls pass by pointer. FCL's own constructors would write
/// the geometry's box, which other threads may be reading. This one has no box, and owns nothing.
class BorrowedObject : public fcl::CollisionObjectd {
 public:
  BorrowedObject(const fcl::CollisionGeometryd& geometry, const fcl::Transform3d& pose)
      : fcl::CollisionObjectd(nullptr) {
    cgeom_const = {std::shared_ptr<void>(), &geometry};
    cgeom = std::const_pointer_cast<fcl::CollisionGeometryd>(cgeom_const);
    t = pose;
    user_data = nullptr;
  }
};

}  // namespace fcl_curves::detail
