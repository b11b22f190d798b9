#pragma once

#include <vector>

#include <fcl/geometry/shape/convex.h>

namespace fcl_curves {

/// A filled convex polygon in the plane z = 0. To FCL it is an ordinary, flat fcl::Convexd.
class ConvexPolygon final : public fcl::Convexd {
 public:
  /// Takes the corners in order around the polygon, in either sense; the first may be repeated at
  /// the end. Throws std::invalid_argument for fewer than three distinct corners, one that is not
  /// finite, or an outline that is not convex or has no area.
  explicit ConvexPolygon(const std::vector<Eigen::Vector2d>& corners);

  /// Row i is the outward unit normal (x, y) and the offset of the edge that leaves vertex i.
  const Eigen::MatrixX3d& edgeLines() const { return edge_lines_; }

 private:
  explicit ConvexPolygon(const std::shared_ptr<const std::vector<Eigen::Vector3d>>& vertices);

  Eigen::MatrixX3d edge_lines_;
};

}  // namespace fcl_curves
