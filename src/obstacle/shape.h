#pragma once

#include <memory>
#include <optional>

#include <fcl/geometry/collision_geometry.h>

#include "math/require.h"
#include "obstacle/convex_set.h"
#include "obstacle/primitive.h"
#include "obstacle/stock_fcl.h"

// The obstacle kinds that are one convex primitive: FCL's shapes. Each has a file in shapes/, with
// a class that derives from ShapeDefaults, is built from FCL's shape, and has a convexSet(). That
// is enough for every query. With nearest(), support() and magnitude() it has a shortcut too.

namespace fcl_curves::detail {

using SharedGeometry = std::shared_ptr<const fcl::CollisionGeometryd>;

/// What a shape's class says unless it says otherwise.
template <typename Geometry, fcl::NODE_TYPE kType>
struct ShapeDefaults {
  using FclShape = Geometry;

  /// Whether the shortcut is so quick that the search is compiled for it alone.
  static constexpr bool kIsInlined = false;
  /// Whether the shortcut's two bounds may be further apart than rounding explains.
  static constexpr bool kIsIterative = false;
  /// Whether FCL's narrow phase crashes or is wrong for it, so that the shortcut always runs.
  static constexpr bool kFclFails = false;
  /// Whether convexSet() takes a Region.
  static constexpr bool kIsEndless = false;

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& /*geometry*/) {
    return type == kType;
  }

  /// A copy that shares nothing that can change.
  static SharedGeometry copy(const Geometry& shape) { return std::make_shared<Geometry>(shape); }
};

/// A shape as an obstacle kind; see primitive.h.
template <typename Primitive>
class Shape {
 public:
  using FclShape = typename Primitive::FclShape;

  static constexpr bool kIsTree = false;

  Shape(const fcl::CollisionGeometryd& geometry, UnknownSpace /*unknown_space*/)
      : geometry_(geometry), primitive_(static_cast<const FclShape&>(geometry)) {}

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& geometry) {
    return Primitive::matches(type, geometry);
  }

  static SharedGeometry snapshot(const SharedGeometry& geometry) {
    return Primitive::copy(static_cast<const FclShape&>(*geometry));
  }

  std::optional<Eigen::AlignedBox3d> bounds() const {
    if (Primitive::kIsEndless) return std::nullopt;
    return convexSet({}, {}).bounds();
  }

  template <typename Visit>
  void roots(Visit visit) const {
    visit(Part{nullptr, 0});
  }
  const Primitive& primitive(Part /*part*/) const { return primitive_; }
  static std::intptr_t primitiveId(Part /*part*/) { return -1; }

  ConvexSet convexSet(Part /*part*/, [[maybe_unused]] const Region& region) const {
    if constexpr (Primitive::kIsEndless) {
      return primitive_.convexSet(region);
    } else {
      return primitive_.convexSet();
    }
  }

  std::optional<Eigen::Vector3d> fclNearest(Part /*part*/, const Eigen::Vector3d& p,
                                            fcl::GJKSolverType solver) const {
    return Primitive::kFclFails ? std::nullopt : stockNearest(geometry_, p, solver);
  }

 private:
  const fcl::CollisionGeometryd& geometry_;
  Primitive primitive_;
};

/// Whether a primitive has a routine of its own for a point.
template <typename Primitive, typename = void>
inline constexpr bool kHasShortcut = false;
template <typename Primitive>
inline constexpr bool kHasShortcut<Primitive, std::void_t<decltype(&Primitive::nearest)>> = true;

/// The class of a kind's leaves.
template <typename Kind>
using PrimitiveOf = std::decay_t<decltype(std::declval<Kind&>().primitive(Part{}))>;

/// The view of a primitive from a point at this distance along an outward unit normal.
template <typename Primitive>
Nearest facing(const Primitive& primitive, const Eigen::Vector3d& normal, double distance) {
  return {normal, distance, primitive.support(normal)};
}

}  // namespace fcl_curves::detail
