#pragma once

#include <typeinfo>

#include "fcl_curves/point_cloud.h"
#include "obstacle/box_bounds.h"
#include "obstacle/point_tree.h"
#include "obstacle/shapes/sphere.h"

// A PointCloud as an obstacle: balls, searched through the cloud's PointTree. A part is bounded as
// the box around its centres, less its largest radius. For one ball that box is a point.

namespace fcl_curves::detail {

/// A Sphere away from the origin.
struct CloudPoint {
  static constexpr bool kIsInlined = true;
  static constexpr bool kIsIterative = false;

  Eigen::Vector3d center;
  Sphere ball;

  Nearest nearest(const Eigen::Vector3d& p) const {
    Nearest found = ball.nearest(p - center);
    found.support += found.normal.dot(center);
    return found;
  }
  double support(const Eigen::Vector3d& n) const { return n.dot(center) + ball.support(n); }
  double magnitude() const { return detail::magnitude(center) + ball.radius; }
};

/// A part is a node of the tree, or has no node and the index of a point as its code.
class Cloud {
 public:
  static constexpr bool kIsTree = true;

  Cloud(const fcl::CollisionGeometryd& geometry, UnknownSpace /*unknown_space*/)
      : tree_(*static_cast<const PointCloud&>(geometry).tree_) {}

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& geometry) {
    return type == fcl::BV_UNKNOWN && typeid(geometry) == typeid(PointCloud);
  }

  static SharedGeometry snapshot(const SharedGeometry& geometry) { return geometry; }

  std::optional<Eigen::AlignedBox3d> bounds() const {
    if (tree_.nodes().empty()) return std::nullopt;
    const Node& top = tree_.nodes()[0];
    return ConvexSet{top.center, top.half, top.radius}.bounds();
  }

  template <typename Visit>
  void roots(Visit visit) const {
    if (!tree_.nodes().empty()) visit(partOfNode(0));
  }

  static bool isPrimitive(Part part) { return part.node == nullptr; }
  static std::intptr_t primitiveId(Part part) { return static_cast<std::intptr_t>(part.code); }

  CloudPoint primitive(Part part) const {
    CloudPoint point{tree_.points()[part.code], {}};
    point.ball.radius = tree_.radius(part.code);
    return point;
  }

  ConvexSet convexSet(Part part, const Region& /*region*/) const {
    return {tree_.points()[part.code], Eigen::Vector3d::Zero(), tree_.radius(part.code)};
  }

  std::optional<Eigen::Vector3d> fclNearest(Part part, const Eigen::Vector3d& p,
                                            fcl::GJKSolverType solver) const {
    const CloudPoint point = primitive(part);
    const auto found = stockNearest(fcl::Sphered(point.ball.radius), p - point.center, solver);
    return found ? std::optional<Eigen::Vector3d>(*found + point.center) : std::nullopt;
  }

  // Rounding: the bound errs by 6 kEps of the offset from the centre and of the size.
  FCL_CURVES_INLINE Quad lowerBounds(const Four<Part>& parts, const Four<Arc*>& four) const {
    const FourArcs arcs(four);
    const Four<Volume> boxes{volume(parts[0]), volume(parts[1]), volume(parts[2]),
                             volume(parts[3])};
    const Quad3 center = gather3(boxes, [](const Volume& box) { return box.center; });
    const Quad3 half = gather3(boxes, [](const Volume& box) { return box.half; });
    const Quad radius = gather(boxes, [](const Volume& box) { return box.radius; });
    return boxBounds(arcs, arcs.center - center, arcs.chord, half, AlignedAxes()) - radius -
           8 * kEps * (magnitude(center) + sum(half) + radius);
  }

  static bool outweighs(Part part, const Arc& arc) {
    return 4 * nodeOf(part).half.squaredNorm() >
           20 * arc.squares.sum() + 0.25 * arc.chord().squaredNorm() + 16 * square(arc.slack);
  }

  int children(Part part, const Arc& /*arc*/, double /*reach*/, Children& near) const {
    const Node& node = nodeOf(part);
    for (std::size_t i = 0; i < node.count; ++i) {
      near[i] =
          node.is_leaf ? Part{nullptr, tree_.order()[node.first + i]} : partOfNode(node.first + i);
    }
    return node.count;
  }

 private:
  using Node = PointTree::Node;

  struct Volume {
    const double* center;
    const double* half;
    double radius;
  };

  static constexpr std::array<double, 3> kNoSize{};

  static const Node& nodeOf(Part part) { return *static_cast<const Node*>(part.node); }
  Part partOfNode(std::size_t index) const {
    return {&tree_.nodes()[index], tree_.points().size() + index};
  }

  Volume volume(Part part) const {
    if (isPrimitive(part)) {
      return {tree_.points()[part.code].data(), kNoSize.data(), tree_.radius(part.code)};
    }
    return {nodeOf(part).center.data(), nodeOf(part).half.data(), nodeOf(part).radius};
  }

  const PointTree& tree_;
};

}  // namespace fcl_curves::detail
