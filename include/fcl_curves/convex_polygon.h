#pragma once

#include <memory>
#include <vector>

#include <fcl/geometry/shape/convex.h>

namespace fcl_curves {
namespace detail {
class Polygon;
}  // namespace detail

/// A filled convex polygon in the plane z = 0. To FCL it is an ordinary, flat fcl::Convexd.
class ConvexPolygon final : public fcl::Convexd {
 public:
  /// Takes the corners in order around the polygon, in either sense; the first may be repeated at
  /// the end. Throws std::invalid_argument for fewer than three distinct corners, one that is not
  /// finite, or an outline that is not convex or has no area.
  explicit ConvexPolygon(const std::vector<Eigen::Vector2d>& corners);

 private:
  friend class detail::Polygon;
  explicit ConvexPolygon(const std::shared_ptr<const std::vector<Eigen::Vector3d>>& vertices);

  std::shared_ptr<const detail::Polygon> primitive_;
};

}  // namespace fcl_curves
