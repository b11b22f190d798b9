#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include <fcl/narrowphase/gjk_solver_type.h>

#include "fcl_curves/options.h"
#include "math/rounding.h"

// What an obstacle kind provides, all in the obstacle's own frame. kinds.h lists the kinds.
//
// An obstacle is a tree of parts whose leaves are convex primitives. Every kind has:
//
//   static bool matches(type, geometry)    whether an FCL geometry is of this kind
//   Kind(geometry, unknown_space)          checks it; one object serves one search
//   static snapshot(geometry)              a geometry that later changes do not reach
//   optional<AlignedBox3d> bounds()        none if it is endless, or if snapshot() does not copy it
//   void roots(visit)                      calls visit(Part) for each topmost part, 8 at most
//   primitive(part), primitiveId(part)     a leaf, and its number in FCL's contacts
//   ConvexSet convexSet(part, region)      the leaf by its support function
//   fclNearest(part, p, solver)            FCL's nearest point of the leaf, if it can give one
//
// shape.h has all that for a single primitive. A kind with kIsTree also has:
//
//   bool isPrimitive(part)
//   Quad lowerBounds(parts, arcs)          at most the signed distance from each of four arcs to
//                                          its part
//   bool outweighs(part, arc)              whether to open the part before cutting the arc
//   int children(part, arc, reach, near)   lists and counts the parts that cover it, but may leave
//                                          out those over `reach` from the arc
//
// For speed alone, it may have closeBox(part), as in Hierarchy, and boundChildren() and
// shortlist(), as in PreparedOctree.
//
// A primitive may have a routine of its own for a point, as a shortcut beside FCL's:
//
//   Nearest nearest(p)    the direction and distance from the set to p
//   double support(n)     at least n . x for all x in the set, for any n; may be infinite
//   double magnitude()    the scale of its rounding: both err by at most 8 kEps of this, plus the
//                         parts that Arc::rounding_error and the least distortion of a pose cover
//
// One with a round side may name it with `optional<RoundSide> roundSide()`, for curves that circle
// it.

namespace fcl_curves::detail {

/// A convex set, seen from a point p. Lower bounds rest on `support` alone, so they hold however
/// inexact `normal` is. Upper bounds rest on `distance`.
struct Nearest {
  Eigen::Vector3d normal;  ///< Unit and outward; p - distance * normal is the nearest point.
  double distance;         ///< At least the signed distance, which is negative inside.
  double support;          ///< At least normal . x for all x in the set.

  /// At most the signed distance: that of p from the support plane.
  double planeDistance(const Eigen::Vector3d& p) const { return normal.dot(p) - support; }
};

/// All of a primitive is within `radius` of its origin, or of its z axis.
struct RoundSide {
  double radius;
  bool is_about_axis;
};

template <typename Primitive, typename = void>
inline constexpr bool kMayBeRound = false;
template <typename Primitive>
inline constexpr bool kMayBeRound<Primitive, std::void_t<decltype(&Primitive::roundSide)>> = true;

/// A node in an obstacle's tree. The obstacle gives the fields their meaning; `code` is unique.
struct Part {
  const void* node;
  std::uint64_t code;
};

using Children = std::array<Part, 8>;

/// A ball that holds all that an obstacle is compared with. An endless primitive is cut down to a
/// part that holds its nearest point to every point of the region.
struct Region {
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  double radius = 0;
};

/// How a query reads its obstacles. The fields are those of QueryOptions.
struct ObstacleOptions {
  UnknownSpace unknown_space = UnknownSpace::kFree;
  bool solid_meshes = false;
  bool shortcuts = true;
  fcl::GJKSolverType solver = fcl::GST_LIBCCD;
};

/// Below this, a squared length is too close to underflow to give a direction.
inline constexpr double kLeastSquare = kTiny * kTiny;

}  // namespace fcl_curves::detail
