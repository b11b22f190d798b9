#include "obstacle/solid.h"

#include <string>
#include <typeinfo>

#include <fcl/geometry/shape/capsule.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/ellipsoid.h>
#include <fcl/geometry/shape/halfspace.h>
#include <fcl/geometry/shape/plane.h>
#include <fcl/geometry/shape/triangle_p.h>

#include "math/require.h"
#include "obstacle/convex_hull.h"
#include "obstacle/round_solids.h"
#include "obstacle/triangle.h"

namespace fcl_curves::detail {
namespace {

// The plane normal . x = offset, or all that lies behind it.
class Flat final : public Solid {
 public:
  Flat(const Eigen::Vector3d& normal, double offset, bool filled)
      : Solid(std::abs(offset) / normal.norm()),
        normal_(normal / normal.norm()),
        offset_(offset / normal.norm()),
        filled_(filled) {
    requireFinite("fcl::Plane or fcl::Halfspace", "the unit normal", normal_);
    requireFinite("fcl::Plane or fcl::Halfspace", "the offset", offset_);
  }

  Nearest nearest(const Eigen::Vector3d& p) const override {
    const double distance = normal_.dot(p) - offset_;
    if (filled_ || distance >= 0) return {normal_, distance, offset_};
    return {-normal_, -distance, -offset_};
  }

  double support(const Eigen::Vector3d& /*n*/) const override { return kInfinity; }

 private:
  Eigen::Vector3d normal_;
  double offset_;
  bool filled_;
};

class LoneTriangle final : public Solid {
 public:
  explicit LoneTriangle(const Triangle& triangle)
      : Solid(triangle.magnitude()), triangle_(triangle) {}
  Nearest nearest(const Eigen::Vector3d& p) const override { return triangle_.nearest(p); }
  double support(const Eigen::Vector3d& n) const override { return triangle_.support(n); }

 private:
  Triangle triangle_;
};

template <typename Shape>
const Shape& as(const fcl::CollisionGeometryd& shape) {
  return static_cast<const Shape&>(shape);
}

}  // namespace

void withSolid(const fcl::CollisionGeometryd& shape, SolidUser& user) {
  switch (shape.getNodeType()) {
    case fcl::GEOM_CAPSULE:
      return user.use(Capsule(as<fcl::Capsuled>(shape).radius, as<fcl::Capsuled>(shape).lz));
    case fcl::GEOM_CYLINDER:
      return user.use(Cylinder(as<fcl::Cylinderd>(shape).radius, as<fcl::Cylinderd>(shape).lz));
    case fcl::GEOM_CONE:
      return user.use(Cone(as<fcl::Coned>(shape).radius, as<fcl::Coned>(shape).lz));
    case fcl::GEOM_ELLIPSOID:
      return user.use(Ellipsoid(as<fcl::Ellipsoidd>(shape).radii));
    case fcl::GEOM_PLANE:
      return user.use(Flat(as<fcl::Planed>(shape).n, as<fcl::Planed>(shape).d, false));
    case fcl::GEOM_HALFSPACE:
      return user.use(Flat(as<fcl::Halfspaced>(shape).n, as<fcl::Halfspaced>(shape).d, true));
    case fcl::GEOM_TRIANGLE: {
      const auto& triangle = as<fcl::TrianglePd>(shape);
      return user.use(LoneTriangle(Triangle(triangle.a, triangle.b, triangle.c)));
    }
    case fcl::GEOM_CONVEX:
      return user.use(ConvexHull(as<fcl::Convexd>(shape)));
    default:
      refuse("fcl_curves", "a curve cannot be checked against a geometry of FCL node type " +
                               std::to_string(shape.getNodeType()) + " (" + typeid(shape).name() +
                               ")");
  }
}

}  // namespace fcl_curves::detail
