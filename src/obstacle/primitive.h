#pragma once

#include <array>
#include <cstdint>

#include "math/rounding.h"

// What the search needs of an obstacle, all in the obstacle's own frame.
//
// A primitive is a convex set with these members:
//
//   Nearest nearest(p)    the direction and distance from the set to p
//   double support(n)     at least n . x for all x in the set, for any n; may be infinite
//   double magnitude()    the scale of its rounding: both err by at most 8 kEps of this, plus the
//                         parts that Arc::noise and the least distortion of a pose cover
//
// An obstacle is a tree of parts with primitives for leaves:
//
//   void roots(visit)                          calls visit(Part) for each topmost part
//   bool isPrimitive(part)
//   primitive(part), primitiveId(part)         a leaf's set, and its number in FCL's contacts
//   Quad lowerBounds(parts, arcs)              at most the signed distance from each of four arcs
//                                              to its part; a topmost part fills all four
//   bool outweighs(part, arc)                  whether to open the part before cutting the arc
//   int children(part, arc, reach, near)       lists and counts the parts that cover it, but may
//                                              leave out those over `reach` from the arc

namespace fcl_curves::detail {

/// A convex set, seen from a point p. Lower bounds rest on `support` alone, so they hold however
/// inexact `normal` is. Upper bounds rest on `distance`.
struct Nearest {
  Eigen::Vector3d
      normal;       ///< Unit and outward; p - distance * normal is the nearest surface point.
  double distance;  ///< Negative inside.
  double support;   ///< At least normal . x for all x in the set.
};

/// A node in an obstacle's tree. The obstacle gives the fields their meaning; `code` is unique.
struct Part {
  const void* node;
  std::uint64_t code;
};

using Children = std::array<Part, 8>;

/// Below this, a squared length is too close to underflow to give a direction.
inline constexpr double kLeastSquare = kTiny * kTiny;

/// An obstacle that is a single primitive.
template <typename Primitive>
class Single {
 public:
  static constexpr bool kIsTree = false;

  explicit Single(const Primitive& primitive) : primitive_(primitive) {}

  template <typename Visit>
  void roots(Visit visit) const {
    visit(Part{nullptr, 0});
  }
  const Primitive& primitive(Part /*part*/) const { return primitive_; }
  std::intptr_t primitiveId(Part /*part*/) const { return -1; }

 private:
  const Primitive& primitive_;
};

}  // namespace fcl_curves::detail
