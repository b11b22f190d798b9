#pragma once

#include <tuple>

#include "obstacle/cloud.h"
#include "obstacle/grid.h"
#include "obstacle/mesh.h"
#include "obstacle/octree.h"
#include "obstacle/prepared_octree.h"
#include "obstacle/shapes/box.h"
#include "obstacle/shapes/capsule.h"
#include "obstacle/shapes/cone.h"
#include "obstacle/shapes/convex.h"
#include "obstacle/shapes/cylinder.h"
#include "obstacle/shapes/ellipsoid.h"
#include "obstacle/shapes/plane.h"
#include "obstacle/shapes/polygon.h"
#include "obstacle/shapes/sphere.h"
#include "obstacle/shapes/triangle.h"

// The one list of obstacle kinds. A kind that stands here works for curves, for moving bodies and
// in a World. primitive.h says what it provides.

namespace fcl_curves::detail {

/// A geometry is of the first kind that matches it.
using ObstacleKinds = std::tuple<  //
    Shape<Box>,                    //
    Shape<Sphere>,                 //
    Mesh,                          //
    Octree,                        //
    PreparedOctree,                //
    Grid,                          //
    Cloud,                         //
    Shape<PolygonShape>,           //
    Shape<Convex>,                 //
    Shape<Capsule>,                //
    Shape<Cylinder>,               //
    Shape<Cone>,                   //
    Shape<Ellipsoid>,              //
    Shape<Triangle>,               //
    Shape<Plane>,                  //
    Shape<Halfspace>>;

/// Stands for a kind in a call.
template <typename Kind>
struct KindTag {
  using Type = Kind;
};

[[noreturn]] void refuseUnknownKind(const fcl::CollisionGeometryd& geometry);

/// Returns visit(KindTag) for the geometry's kind. Throws std::invalid_argument if it has none.
template <std::size_t kIndex = 0, typename Visit>
auto visitKind(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& geometry, const Visit& visit) {
  using Kind = std::tuple_element_t<kIndex, ObstacleKinds>;
  if (Kind::matches(type, geometry)) return visit(KindTag<Kind>());
  if constexpr (kIndex + 1 < std::tuple_size_v<ObstacleKinds>) {
    return visitKind<kIndex + 1>(type, geometry, visit);
  } else {
    refuseUnknownKind(geometry);
  }
}

template <typename Visit>
auto visitKind(const fcl::CollisionGeometryd& geometry, const Visit& visit) {
  return visitKind(geometry.getNodeType(), geometry, visit);
}

}  // namespace fcl_curves::detail
