#pragma once

#include <algorithm>
#include <typeinfo>
#include <vector>

#include "fcl_curves/convex_polygon.h"
#include "math/lanes.h"
#include "obstacle/shape.h"

namespace fcl_curves::detail {

/// The edges of a ConvexPolygon, laid out to be scanned four edges at a time.
class Polygon {
 public:
  /// Takes distinct corners in z = 0, counter-clockwise.
  explicit Polygon(const std::vector<Eigen::Vector3d>& corners);

  static const Polygon& of(const ConvexPolygon& shape) { return *shape.primitive_; }

  // The nearest point lies on the edge whose line p is farthest beyond. Rounding may pick a nearly
  // collinear neighbour. The support plane then misses the point found, and the search walks on.
  Nearest nearest(const Eigen::Vector3d& p) const {
    std::size_t index = 0;
    if (farthestBeyond(p, index) <= 0) {
      return {{0, 0, std::copysign(1.0, p.z())}, std::abs(p.z()), 0};
    }
    const double rounding = 2 * kEps * (magnitude_ + detail::magnitude(p));
    for (std::size_t steps_left = edges_.size();; --steps_left) {
      const Edge& edge = edges_[index];
      const Eigen::Vector2d from_start = p.head<2>() - edge.start;
      const Eigen::Vector2d outward(edge.direction.y(), -edge.direction.x());
      const double along = edge.direction.dot(from_start);
      const double past = along - std::min(std::max(along, 0.0), edge.length);
      const Eigen::Vector2d flat = outward.dot(from_start) * outward + past * edge.direction;
      const Eigen::Vector3d d(flat.x(), flat.y(), p.z());
      const double length2 = d.squaredNorm();
      if (length2 < kLeastSquare) return {Eigen::Vector3d::UnitZ(), 0, 0};
      const double length = std::sqrt(length2);
      const double highest = support(d);
      if (highest <= d.dot(p) - length2 + rounding * length || past == 0 || steps_left == 0) {
        return {d * (1 / length), length, highest * (1 / length)};
      }
      index = (index + (past > 0 ? 1 : edges_.size() - 1)) % edges_.size();
    }
  }

  double support(const Eigen::Vector3d& n) const {
    Lanes highest = Lanes{0, 0, 0, 0} - kInfinity;
    for (const Four& four : fours_) {
      const Lanes height = n.x() * four.x + n.y() * four.y;
      highest = height > highest ? height : highest;
    }
    return std::max(std::max(highest[0], highest[1]), std::max(highest[2], highest[3]));
  }

  double magnitude() const { return magnitude_; }

 private:
  struct Edge {
    Eigen::Vector2d start;
    Eigen::Vector2d direction;
    double length;
  };

  /// The first corners of four edges, their outward normals and offsets, and their indices.
  struct Four {
    Lanes x, y, normal_x, normal_y, offset, index;
  };

  double farthestBeyond(const Eigen::Vector3d& p, std::size_t& index) const {
    Lanes farthest = Lanes{0, 0, 0, 0} - kInfinity;
    Lanes where = {0, 0, 0, 0};
    for (const Four& four : fours_) {
      const Lanes beyond = p.x() * four.normal_x + (p.y() * four.normal_y - four.offset);
      where = beyond > farthest ? four.index : where;
      farthest = beyond > farthest ? beyond : farthest;
    }
    const double most =
        std::max(std::max(farthest[0], farthest[1]), std::max(farthest[2], farthest[3]));
    where = farthest == most ? where : 0;
    index = static_cast<int>(std::max(std::max(where[0], where[1]), std::max(where[2], where[3])));
    return most;
  }

  std::vector<Edge> edges_;
  std::vector<Four> fours_;  // The last edge fills up the last of them.
  double magnitude_ = 0;
};

/// A ConvexPolygon as a primitive. To FCL it is a flat fcl::Convex.
class PolygonShape : public ShapeDefaults<ConvexPolygon, fcl::GEOM_CONVEX> {
 public:
  static constexpr bool kIsInlined = true;

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& geometry) {
    return type == fcl::GEOM_CONVEX && typeid(geometry) == typeid(ConvexPolygon);
  }

  explicit PolygonShape(const ConvexPolygon& shape) : shape_(shape), edges_(Polygon::of(shape)) {}

  ConvexSet convexSet() const {
    return ConvexSet::hull(shape_.getVertices().data(), shape_.getVertices().size());
  }

  Nearest nearest(const Eigen::Vector3d& p) const { return edges_.nearest(p); }
  double support(const Eigen::Vector3d& n) const { return edges_.support(n); }
  double magnitude() const { return edges_.magnitude(); }

 private:
  const ConvexPolygon& shape_;
  const Polygon& edges_;
};

}  // namespace fcl_curves::detail
