#pragma once

#include <optional>
#include <vector>

#include <fcl/geometry/shape/convex.h>

#include "obstacle/shape.h"

namespace fcl_curves::detail {

/// The hull of an fcl::Convex's vertices. The shortcut is our GJK. The faces only give the depth of
/// a point inside.
class Convex : public ShapeDefaults<fcl::Convexd, fcl::GEOM_CONVEX> {
 public:
  static constexpr bool kIsIterative = true;

  explicit Convex(const fcl::Convexd& shape);

  /// FCL's own copy would share the vertices with their owner.
  static SharedGeometry copy(const fcl::Convexd& shape) {
    return std::make_shared<fcl::Convexd>(
        std::make_shared<std::vector<Eigen::Vector3d>>(shape.getVertices()), shape.getFaceCount(),
        std::make_shared<std::vector<int>>(shape.getFaces()));
  }

  const ConvexSet& convexSet() const { return hull_; }

  Nearest nearest(const Eigen::Vector3d& p) const;
  double support(const Eigen::Vector3d& n) const { return n.dot(hull_.extreme(n)); }
  /// Its share of GJK's rounding is roundingError().
  double magnitude() const { return hull_.roundingError() / (8 * kEps); }

 private:
  struct Face {
    Eigen::Vector3d normal;
    double offset;    ///< At most the support along the normal,
    bool is_support;  ///< or known to be that.
  };

  std::optional<Nearest> nearestFace(const Eigen::Vector3d& p) const;
  void findFaces() const;

  const fcl::Convexd& shape_;
  ConvexSet hull_;
  mutable std::vector<Face> faces_;  // Found when the first point lies inside.
};

}  // namespace fcl_curves::detail
