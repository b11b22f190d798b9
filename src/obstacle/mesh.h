#pragma once

#include <cstddef>
#include <vector>

#include <fcl/geometry/bvh/BV_node_base.h>
#include <fcl/geometry/collision_geometry.h>
#include <fcl/math/bv/OBB.h>
#include <fcl/math/triangle.h>

#include "math/lanes.h"
#include "obstacle/arc.h"
#include "obstacle/triangle.h"

namespace fcl_curves::detail {

/// An fcl::BVHModel of any bounding-volume type as an obstacle: a surface, searched through the
/// model's own tree. A part's code is its node's index. One object serves one search.
class Mesh {
 public:
  static constexpr bool kIsTree = true;

  /// Throws std::invalid_argument for a point cloud or a model that is not finished.
  explicit Mesh(const fcl::CollisionGeometryd& model);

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

  // FCL's axes are orthonormal, and its extents true, to some tens of kEps. An allowance of 2^16
  // kEps costs nothing, since triangles decide in the end. A box of NaNs gives zero.
  double lowerBound(Part part, const Arc& arc) const {
    const Volume box = volume(part.code);
    const Eigen::Matrix3d& axes = *box.axes;
    const Eigen::Vector3d center = alongAxes(axes, arc.center() - box.center);
    const Eigen::Vector3d chord = alongAxes(axes, arc.chord());
    const double bound = boxBound(arc, center, chord, box.half, [&](const Eigen::Vector3d& d) {
      return Eigen::Vector3d(axes * d);
    });
    const double size = magnitude(box.center) + box.half.sum() + magnitude(center) +
                        magnitude(chord) + std::sqrt(arc.squares.sum());
    return std::max(0.0, bound - 0x1p16 * kEps * size);
  }

  bool outweighs(Part part, const Arc& arc) const {
    return 4 * volume(part.code).half.squaredNorm() >
           12 * arc.squares.sum() + 0.1 * arc.chord().squaredNorm() + 16 * square(arc.slack);
  }

  template <typename Visit>
  void children(Part part, const Arc& /*arc*/, double /*reach*/, Visit visit) const {
    const auto first = static_cast<std::uint64_t>(node(part.code).first_child);
    visit(Part{nullptr, first});
    visit(Part{nullptr, first + 1});
  }

  /// The axis-aligned box around a triangle.
  fcl::AABBd boxOf(Part part) const;

 private:
  /// A box that holds all triangles below a node.
  struct Volume {
    const Eigen::Matrix3d* axes;
    Eigen::Vector3d center;
    Eigen::Vector3d half;
  };
  using VolumeReader = Volume (*)(const Mesh&, std::size_t);

  static Eigen::Vector3d alongAxes(const Eigen::Matrix3d& axes, const Eigen::Vector3d& v) {
    return packed(axes.col(0).dot(v), axes.col(1).dot(v), axes.col(2).dot(v));
  }

  const fcl::BVNodeBase& node(std::size_t index) const {
    return *reinterpret_cast<const fcl::BVNodeBase*>(nodes_ + index * stride_);
  }

  Volume volume(std::size_t index) const {
    if (read_volume_ != nullptr) return read_volume_(*this, index);
    const auto& box = *reinterpret_cast<const fcl::OBBd*>(boxes_ + index * stride_);
    return {&box.axis, box.To, box.extent};
  }

  template <typename BV>
  void attach(const fcl::CollisionGeometryd& geometry);
  void buildOwnBoxes(std::size_t count);

  const Eigen::Vector3d* vertices_ = nullptr;
  const fcl::Triangle* triangles_ = nullptr;
  const std::byte* nodes_ = nullptr;
  const std::byte* boxes_ = nullptr;    // The first node's OBB, if its volume has one;
  VolumeReader read_volume_ = nullptr;  // otherwise, this.
  std::size_t stride_ = 0;
  std::vector<fcl::AABBd> own_boxes_;
  Triangle prepared_;
  std::uint64_t prepared_code_ = ~std::uint64_t{0};
};

}  // namespace fcl_curves::detail
