#include "obstacle/mesh.h"

#include <array>
#include <type_traits>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/math/bv/OBBRSS.h>
#include <fcl/math/bv/kDOP.h>
#include <fcl/math/bv/kIOS.h>

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

const Eigen::Matrix3d& worldAxes() {
  static const Eigen::Matrix3d identity = Eigen::Matrix3d::Identity();
  return identity;
}

// The part of each volume type that is used.
const fcl::OBBd& usedPart(const fcl::OBBd& bv) { return bv; }
const fcl::OBBd& usedPart(const fcl::OBBRSSd& bv) { return bv.obb; }
const fcl::OBBd& usedPart(const fcl::kIOSd& bv) { return bv.obb; }
const fcl::RSSd& usedPart(const fcl::RSSd& bv) { return bv; }
const fcl::AABBd& usedPart(const fcl::AABBd& bv) { return bv; }
template <std::size_t N>
fcl::AABBd usedPart(const fcl::KDOPd<N>& bv) {
  return {{bv.dist(0), bv.dist(1), bv.dist(2)},
          {bv.dist(N / 2), bv.dist(N / 2 + 1), bv.dist(N / 2 + 2)}};
}

bool same(const fcl::OBBd& a, const fcl::OBBd& b) {
  return a.To == b.To && a.extent == b.extent && a.axis == b.axis;
}
bool same(const fcl::RSSd& a, const fcl::RSSd& b) {
  return a.To == b.To && a.r == b.r && a.l[0] == b.l[0] && a.l[1] == b.l[1] && a.axis == b.axis;
}

// endReplaceModel and endUpdateModel refit a tree by merging each node's children, and FCL's merges
// of oriented volumes can leave triangles outside. In such a tree every inner node is exactly the
// merge of its children, so one node that is not shows that the tree was fitted to the triangles.
// Each thread remembers a few such nodes by value, since a merge costs as much as a small query.
template <typename BV>
bool isFittedToTriangles(const fcl::BVNode<BV>* nodes, std::size_t count) {
  using Volume = std::decay_t<decltype(usedPart(nodes->bv))>;
  struct Evidence {
    std::size_t index = ~std::size_t{0};
    std::array<Volume, 3> volumes;
  };
  const auto family = [&](std::size_t index, int member) -> const Volume& {
    return usedPart(nodes[member == 0 ? index : nodes[index].first_child + member - 1].bv);
  };
  thread_local std::array<Evidence, 7> remembered;
  Evidence& evidence = remembered[(reinterpret_cast<std::uintptr_t>(nodes) >> 4) % 7];
  const auto unchanged = [&](int member) {
    return same(evidence.volumes[member], family(evidence.index, member));
  };
  if (evidence.index < count && nodes[evidence.index].first_child > 0 && unchanged(0) &&
      unchanged(1) && unchanged(2)) {
    return true;
  }
  for (std::size_t index = 0; index < std::min<std::size_t>(count, 32); ++index) {
    if (nodes[index].first_child < 0) continue;
    const Volume merged = family(index, 1) + family(index, 2);
    if (merged.To.allFinite() && merged.axis.allFinite() && same(merged, merged) &&
        !same(merged, family(index, 0))) {
      evidence = {index, {family(index, 0), family(index, 1), family(index, 2)}};
      return true;
    }
  }
  return false;
}

template <typename Visit>
void visitModel(const fcl::CollisionGeometryd& model, const Visit& visit) {
  switch (model.getNodeType()) {
    case fcl::BV_AABB:
      return visit(static_cast<const fcl::BVHModel<fcl::AABBd>&>(model));
    case fcl::BV_OBB:
      return visit(static_cast<const fcl::BVHModel<fcl::OBBd>&>(model));
    case fcl::BV_RSS:
      return visit(static_cast<const fcl::BVHModel<fcl::RSSd>&>(model));
    case fcl::BV_kIOS:
      return visit(static_cast<const fcl::BVHModel<fcl::kIOSd>&>(model));
    case fcl::BV_OBBRSS:
      return visit(static_cast<const fcl::BVHModel<fcl::OBBRSSd>&>(model));
    case fcl::BV_KDOP16:
      return visit(static_cast<const fcl::BVHModel<fcl::KDOPd<16>>&>(model));
    case fcl::BV_KDOP18:
      return visit(static_cast<const fcl::BVHModel<fcl::KDOPd<18>>&>(model));
    case fcl::BV_KDOP24:
      return visit(static_cast<const fcl::BVHModel<fcl::KDOPd<24>>&>(model));
    default:
      refuse("fcl::BVHModel", "the type of its bounding volumes is unknown");
  }
}

}  // namespace

template <typename BV>
void Mesh::attach(const fcl::BVHModel<BV>& model) {
  if (model.build_state != fcl::BVH_BUILD_STATE_PROCESSED &&
      model.build_state != fcl::BVH_BUILD_STATE_UPDATED) {
    refuse("fcl::BVHModel", "the mesh is empty or not finished; call endModel()");
  }
  if (model.num_tris == 0) {
    refuse("fcl::BVHModel", "it is a point cloud; a curve needs triangles or an octree");
  }
  const fcl::BVNode<BV>* const nodes = &model.getBV(0);
  const auto count = static_cast<std::size_t>(model.getNumBVs());
  vertices_ = model.vertices;
  triangles_ = model.tri_indices;
  triangle_count_ = model.num_tris;
  nodes_ = reinterpret_cast<const std::byte*>(static_cast<const fcl::BVNodeBase*>(nodes));
  stride_ = sizeof(*nodes);

  using Used = std::decay_t<decltype(usedPart(nodes->bv))>;
  if constexpr (std::is_same_v<Used, fcl::OBBd>) {
    boxes_ = reinterpret_cast<const std::byte*>(&usedPart(nodes->bv));
  } else {
    read_volume_ = [](const Mesh& mesh, std::size_t index) -> Volume {
      const Used& bv = usedPart(static_cast<const fcl::BVNode<BV>&>(mesh.node(index)).bv);
      if constexpr (std::is_same_v<Used, fcl::RSSd>) {
        // A rectangle with a corner at To, swept by a ball.
        const Eigen::Vector3d half(0.5 * bv.l[0], 0.5 * bv.l[1], 0);
        return {&bv.axis, bv.To + bv.axis * half, (half.array() + bv.r).matrix()};
      } else {
        return {&worldAxes(), 0.5 * (bv.min_ + bv.max_), 0.5 * (bv.max_ - bv.min_)};
      }
    };
  }
  if constexpr (!std::is_same_v<Used, fcl::AABBd>) {
    // Axes that are no rotation betray a vertex that is NaN, which building boxes reports.
    const bool is_sound = std::abs(usedPart(nodes->bv).axis.squaredNorm() - 3) < 1e-9;
    if (!is_sound || !isFittedToTriangles(nodes, count)) buildOwnBoxes(count);
  }
}

Mesh::Mesh(const fcl::CollisionGeometryd& model, UnknownSpace /*unknown_space*/) {
  visitModel(model, [this](const auto& typed) { attach(typed); });
}

SharedGeometry Mesh::snapshot(const SharedGeometry& model) {
  SharedGeometry copy;
  visitModel(*model, [&](const auto& typed) {
    copy = std::make_shared<std::decay_t<decltype(typed)>>(typed);
  });
  return copy;
}

std::array<Eigen::Vector3d, 3> Mesh::corners(std::intptr_t triangle) const {
  std::array<Eigen::Vector3d, 3> points;
  for (int k = 0; k < 3; ++k) {
    points[k] = vertices_[triangles_[triangle][k]];
    if (!isFinite(points[k])) requireFinite("fcl::BVHModel", "a vertex", points[k]);
  }
  return points;
}

std::optional<Eigen::AlignedBox3d> Mesh::bounds() const {
  Eigen::AlignedBox3d box;
  for (int i = 0; i < triangle_count_; ++i) {
    for (const Eigen::Vector3d& corner : corners(i)) box.extend(corner);
  }
  return box;
}

// Keeps the tree's shape. Children come after their parent.
void Mesh::buildOwnBoxes(std::size_t count) {
  own_boxes_.resize(count);
  for (std::size_t index = count; index-- > 0;) {
    const int first = node(index).first_child;
    if (first >= 0) {
      own_boxes_[index] = own_boxes_[first] + own_boxes_[first + 1];
    } else {
      const auto [a, b, c] = corners(-1 - first);
      own_boxes_[index] = {a, b, c};
    }
  }
  read_volume_ = [](const Mesh& mesh, std::size_t index) -> Volume {
    const fcl::AABBd& box = mesh.own_boxes_[index];
    return {&worldAxes(), 0.5 * (box.min_ + box.max_), 0.5 * (box.max_ - box.min_)};
  };
}

}  // namespace fcl_curves::detail
