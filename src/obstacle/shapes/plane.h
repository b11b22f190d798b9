#pragma once

#include <algorithm>

#include <fcl/geometry/shape/halfspace.h>
#include <fcl/geometry/shape/plane.h>

#include "obstacle/shape.h"

namespace fcl_curves::detail {

/// FCL's plane normal . x = offset, or its half-space, which is all that lies behind that.
template <typename Geometry, fcl::NODE_TYPE kType>
class Flat : public ShapeDefaults<Geometry, kType> {
 public:
  static constexpr bool kIsEndless = true;
  /// FCL's distance from a sphere crashes with libccd.
  static constexpr bool kFclFails = true;

  explicit Flat(const Geometry& shape)
      : normal_(shape.n / shape.n.norm()), offset_(shape.d / shape.n.norm()) {
    requireFinite("fcl::Plane or fcl::Halfspace", "the unit normal", normal_);
    requireFinite("fcl::Plane or fcl::Halfspace", "the offset", offset_);
  }

  /// A box with its top in the plane, under the region's centre. It is wider by the centre's
  /// height, since a skewed pose moves nearest points sideways.
  ConvexSet convexSet(const Region& region) const {
    Placement frame;
    frame.rotation << normal_.unitOrthogonal(), normal_.cross(normal_.unitOrthogonal()), normal_;
    const Eigen::Vector3d c = frame.rotation.transpose() * region.center;
    const double side = 2 * region.radius + std::abs(c.z() - offset_);
    const double bottom = kIsFilled ? std::min(offset_, c.z()) - side : offset_;
    ConvexSet set =
        ConvexSet::box({c.x() - side, c.y() - side, bottom}, {c.x() + side, c.y() + side, offset_});
    set.pose = frame;
    return set;
  }

  Nearest nearest(const Eigen::Vector3d& p) const {
    const double distance = normal_.dot(p) - offset_;
    if (kIsFilled || distance >= 0) return {normal_, distance, offset_};
    return {-normal_, -distance, -offset_};
  }

  static double support(const Eigen::Vector3d& /*n*/) { return kInfinity; }
  double magnitude() const { return std::abs(offset_); }

 private:
  static constexpr bool kIsFilled = kType == fcl::GEOM_HALFSPACE;

  Eigen::Vector3d normal_;
  double offset_;
};

using Plane = Flat<fcl::Planed, fcl::GEOM_PLANE>;
using Halfspace = Flat<fcl::Halfspaced, fcl::GEOM_HALFSPACE>;

}  // namespace fcl_curves::detail
