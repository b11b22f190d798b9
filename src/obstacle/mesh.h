#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include <fcl/geometry/bvh/BV_node_base.h>
#include <fcl/geometry/collision_geometry.h>
#include <fcl/math/bv/OBB.h>
#include <fcl/math/triangle.h>

#include "obstacle/box_bounds.h"
#include "obstacle/shapes/triangle.h"

namespace fcl {
template <typename BV>
class BVHModel;
}  // namespace fcl

namespace fcl_curves::detail {

/// An fcl::BVHModel of any bounding-volume type as an obstacle: a surface, searched through the
/// model's own tree. A part's code is its node's index. One object serves one search.
class Mesh {
 public:
  static constexpr bool kIsTree = true;

  /// Throws std::invalid_argument for a point cloud or a model that is not finished.
  explicit Mesh(const fcl::CollisionGeometryd& model, UnknownSpace unknown_space = {});

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& /*geometry*/) {
    return type >= fcl::BV_AABB && type <= fcl::BV_KDOP24;
  }
  static SharedGeometry snapshot(const SharedGeometry& model);

  /// These two throw std::invalid_argument for a vertex that is not finite.
  std::optional<Eigen::AlignedBox3d> bounds() const;
  std::array<Eigen::Vector3d, 3> corners(std::intptr_t triangle) const;

  int triangleCount() const { return triangle_count_; }

  template <typename Visit>
  void roots(Visit visit) const {
    visit(Part{nullptr, 0});
  }

  bool isPrimitive(Part part) const { return node(part.code).first_child < 0; }
  std::intptr_t primitiveId(Part part) const { return -1 - node(part.code).first_child; }

  const Triangle& primitive(Part part) {
    if (part.code != prepared_code_) {
      const fcl::Triangle& corners = triangles_[primitiveId(part)];
      prepared_ = Triangle(vertices_[corners[0]], vertices_[corners[1]], vertices_[corners[2]]);
      prepared_code_ = part.code;
    }
    return prepared_;
  }

  /// It is valid until the next call.
  ConvexSet convexSet(Part part, const Region& /*region*/) {
    corners_ = corners(primitiveId(part));
    return ConvexSet::hull(corners_.data(), 3);
  }

  /// See Triangle::kFclFails.
  static std::optional<Eigen::Vector3d> fclNearest(Part /*part*/, const Eigen::Vector3d& /*p*/,
                                                   fcl::GJKSolverType /*solver*/) {
    return std::nullopt;
  }

  // FCL's axes are orthonormal, and its extents true, to some tens of kEps. An allowance of 2^16
  // kEps costs nothing, since triangles decide in the end. Above a vertex that is NaN, FCL leaves
  // the axes uninitialised; such a box gives zero, and so does one of NaNs.
  FCL_CURVES_INLINE Quad lowerBounds(const Four<Part>& parts, const Four<Arc*>& four) const {
    const FourArcs arcs(four);
    const Four<Volume> boxes{volume(parts[0].code), volume(parts[1].code), volume(parts[2].code),
                             volume(parts[3].code)};
    const TurnedAxes axes{gather3(boxes, [](const Volume& box) { return box.axes->data(); }),
                          gather3(boxes, [](const Volume& box) { return box.axes->data() + 3; }),
                          gather3(boxes, [](const Volume& box) { return box.axes->data() + 6; })};
    const Quad3 place = gather3(boxes, [](const Volume& box) { return box.center.data(); });
    const Quad3 half = gather3(boxes, [](const Volume& box) { return box.half.data(); });
    const Quad3 center = axes.toBox(arcs.center - place);
    const Quad3 chord = axes.toBox(arcs.chord);
    const Quad size = magnitude(place) + sum(half) + magnitude(center) + magnitude(chord) +
                      root(sum(arcs.squares));
    const Quad bound = boxBounds(arcs, center, chord, half, axes) - 0x1p16 * kEps * size;
    const Quad squares = dot(axes.x, axes.x) + dot(axes.y, axes.y) + dot(axes.z, axes.z);
    return absolute(squares - 3.0).lanes < 1e-9 ? greater(0.0, bound).lanes : Quad(0.0).lanes;
  }

  /// With the same allowance and doubts as lowerBounds().
  std::optional<ConvexSet> closeBox(Part part) const {
    const Volume box = volume(part.code);
    const double size = magnitude(box.center) + box.half.sum();
    if (!(std::abs(box.axes->squaredNorm() - 3) < 1e-9 && size < kHuge)) return std::nullopt;
    ConvexSet set{Eigen::Vector3d::Zero(), box.half.array() + 0x1p16 * kEps * size};
    set.pose = {*box.axes, box.center};
    return set;
  }

  bool outweighs(Part part, const Arc& arc) const {
    return 4 * volume(part.code).half.squaredNorm() >
           32 * arc.squares.sum() + 0.1 * arc.chord().squaredNorm() + 16 * square(arc.slack);
  }

  // Two levels at once, since four bounds cost little more than two.
  int children(Part part, const Arc& /*arc*/, double /*reach*/, Children& near) const {
    int count = 0;
    for (int side = 0; side < 2; ++side) {
      const int child = node(part.code).first_child + side;
      const int first = node(child).first_child;
      near[count] = {nullptr, static_cast<std::uint64_t>(first < 0 ? child : first)};
      near[count + 1] = {nullptr, near[count].code + 1};
      count += first < 0 ? 1 : 2;
    }
    return count;
  }

 private:
  /// A box that holds all triangles below a node.
  struct Volume {
    const Eigen::Matrix3d* axes;
    Eigen::Vector3d center;
    Eigen::Vector3d half;
  };
  using VolumeReader = Volume (*)(const Mesh&, std::size_t);

  const fcl::BVNodeBase& node(std::size_t index) const {
    return *reinterpret_cast<const fcl::BVNodeBase*>(nodes_ + index * stride_);
  }

  Volume volume(std::size_t index) const {
    if (read_volume_ != nullptr) return read_volume_(*this, index);
    const auto& box = *reinterpret_cast<const fcl::OBBd*>(boxes_ + index * stride_);
    return {&box.axis, box.To, box.extent};
  }

  template <typename BV>
  void attach(const fcl::BVHModel<BV>& model);
  void buildOwnBoxes(std::size_t count);

  const Eigen::Vector3d* vertices_ = nullptr;
  const fcl::Triangle* triangles_ = nullptr;
  const std::byte* nodes_ = nullptr;
  const std::byte* boxes_ = nullptr;    // The first node's OBB, if its volume has one;
  VolumeReader read_volume_ = nullptr;  // otherwise, this.
  std::size_t stride_ = 0;
  int triangle_count_ = 0;
  std::array<Eigen::Vector3d, 3> corners_;
  std::vector<fcl::AABBd> own_boxes_;
  Triangle prepared_;
  std::uint64_t prepared_code_ = ~std::uint64_t{0};
};

}  // namespace fcl_curves::detail
