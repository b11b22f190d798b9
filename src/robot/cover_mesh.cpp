#include <map>
#include <numeric>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/math/bv/OBBRSS.h>
#include <fcl/math/bv/kDOP.h>
#include <fcl/math/bv/kIOS.h>
#include <boost/pending/disjoint_sets.hpp>

#include "math/require.h"
#include "obstacle/mesh.h"
#include "robot/cover.h"
#include "robot/median_split.h"

// The part of Cover that deals with triangle meshes.

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

// A patch with more vertices than this is bounded by its box, since a hull costs a pass over them.
constexpr std::size_t kMaxHullVertices = 512;

template <typename BV>
Triangles view(const fcl::CollisionGeometryd& geometry) {
  const Mesh checked(geometry);
  const auto& model = static_cast<const fcl::BVHModel<BV>&>(geometry);
  return {model.vertices, model.tri_indices, model.num_tris};
}

}  // namespace

Triangles trianglesOf(const fcl::CollisionGeometryd& geometry) {
  switch (geometry.getNodeType()) {
    case fcl::BV_AABB:
      return view<fcl::AABBd>(geometry);
    case fcl::BV_OBB:
      return view<fcl::OBBd>(geometry);
    case fcl::BV_RSS:
      return view<fcl::RSSd>(geometry);
    case fcl::BV_kIOS:
      return view<fcl::kIOSd>(geometry);
    case fcl::BV_OBBRSS:
      return view<fcl::OBBRSSd>(geometry);
    case fcl::BV_KDOP16:
      return view<fcl::KDOPd<16>>(geometry);
    case fcl::BV_KDOP18:
      return view<fcl::KDOPd<18>>(geometry);
    case fcl::BV_KDOP24:
      return view<fcl::KDOPd<24>>(geometry);
    default:
      return {};
  }
}

// A mesh in which equal vertices are one. A piece of it, joined by edges, is closed if each of its
// edges belongs to an even number of triangles.
struct Cover::WeldedMesh {
  WeldedMesh(const Triangles& mesh, const Placement& mesh_pose, int mesh_owner)
      : pose(mesh_pose), owner(mesh_owner), triangles(mesh.count), closed(mesh.count) {
    std::map<std::array<double, 3>, int> indices;
    for (int i = 0; i < mesh.count; ++i) {
      for (int k = 0; k < 3; ++k) {
        const Vector3d& p = mesh.vertices[mesh.corners[i][k]];
        if (!isFinite(p)) requireFinite("fcl::BVHModel", "a vertex", p);
        const auto [entry, is_new] = indices.try_emplace({p.x(), p.y(), p.z()}, vertices.size());
        if (is_new) vertices.push_back(p);
        triangles[i][k] = entry->second;
      }
    }
    findPieces();
  }

  void findPieces() {
    struct Edge {
      int triangle;
      bool odd;
    };
    std::map<std::pair<int, int>, Edge> edges;
    boost::disjoint_sets_with_storage<> pieces(triangles.size());
    const auto count = static_cast<int>(triangles.size());
    for (int i = 0; i < count; ++i) {
      for (int k = 0; k < 3; ++k) {
        const std::pair<int, int> ends = std::minmax(triangles[i][k], triangles[i][(k + 1) % 3]);
        if (ends.first == ends.second) continue;
        Edge& edge = edges.try_emplace(ends, Edge{i, false}).first->second;
        edge.odd = !edge.odd;
        pieces.union_set(i, edge.triangle);
      }
    }
    std::vector<bool> open(count);
    for (const auto& [ends, edge] : edges) {
      if (edge.odd) open[pieces.find_set(edge.triangle)] = true;
    }
    for (int i = 0; i < count; ++i) {
      const auto piece = static_cast<int>(pieces.find_set(i));
      closed[i] = !open[piece];
      if (piece == i) samples.push_back(pose * vertices[triangles[i][0]]);
    }
  }

  Placement pose;
  int owner;
  std::vector<Vector3d> vertices;
  std::vector<std::array<int, 3>> triangles;
  std::vector<bool> closed;
  std::vector<Vector3d> samples;
};

int Cover::addMesh(const Triangles& mesh, const Placement& pose, int owner,
                   std::vector<Vector3d>& samples) {
  const WeldedMesh welded(mesh, pose, owner);
  samples.insert(samples.end(), welded.samples.begin(), welded.samples.end());
  std::vector<int> members(mesh.count);
  std::iota(members.begin(), members.end(), 0);
  return addTriangles(welded, members.begin(), members.end());
}

// A triangle lies in the hull of its corners, and so in every convex set that holds them.
int Cover::addTriangles(const WeldedMesh& mesh, Members begin, Members end) {
  std::vector<int> corners;
  for (auto member = begin; member != end; ++member) {
    corners.insert(corners.end(), mesh.triangles[*member].begin(), mesh.triangles[*member].end());
  }
  const bool is_leaf = end - begin == 1;
  if (!is_leaf) {
    std::sort(corners.begin(), corners.end());
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  }
  std::vector<Vector3d> points;
  points.reserve(corners.size());
  for (const int corner : corners) points.push_back(mesh.vertices[corner]);
  const int index = add(keepHull(mesh.pose, std::move(points)),
                        is_leaf ? Patch::Fit::kExact : Patch::Fit::kHull, mesh.owner);
  if (is_leaf) {
    patches_[index].triangle = *begin;
    patches_[index].closed = mesh.closed[*begin];
    return index;
  }
  if (Convex& set = patches_[index].convex; set.count > kMaxHullVertices) {
    set = {Convex::Core::kBox, set.pose, set.middle, set.half};
    patches_[index].fit = Patch::Fit::kLoose;
    points_.pop_back();
  }

  const auto middle = splitAtMedian(begin, end, [&](int i) -> Vector3d {
    const std::array<int, 3>& triangle = mesh.triangles[i];
    return mesh.vertices[triangle[0]] + mesh.vertices[triangle[1]] + mesh.vertices[triangle[2]];
  });
  const int first = addTriangles(mesh, begin, middle);
  const int second = addTriangles(mesh, middle, end);
  patches_[index].children = {first, second};
  patches_[index].closed = patches_[first].closed || patches_[second].closed;
  return index;
}

struct Cover::Crossings {
  int count = 0;
  int winding = 0;
  bool doubtful = false;
};

// The line passes through a triangle if it passes all three edges on the same side. Each triple
// product errs by a few kEps of the product of its lengths; one within 1e-12 of that is doubtful.
void Cover::cast(int index, const Vector3d& point, const Vector3d& ray,
                 Crossings& crossings) const {
  const Patch& patch = patches_[index];
  const Vector3d to_center = patch.center - point;
  const double ahead = std::max(to_center.dot(ray), 0.0);
  const double reach = patch.radius + 16 * kEps * magnitude(to_center);
  if (!patch.closed || (to_center - ahead * ray).squaredNorm() > square(reach)) return;
  if (patch.triangle < 0) {
    for (const int child : patch.children) cast(child, point, ray, crossings);
    return;
  }
  std::array<Vector3d, 3> corners;
  for (int k = 0; k < 3; ++k) corners[k] = patch.convex.pose * patch.convex.points[k] - point;
  int left = 0;
  int right = 0;
  for (int k = 0; k < 3; ++k) {
    const Vector3d& next = corners[(k + 1) % 3];
    const double side = ray.dot(corners[k].cross(next));
    const double doubt = 1e-12 * magnitude(corners[k]) * magnitude(next);
    left += side > doubt ? 1 : 0;
    right += side < -doubt ? 1 : 0;
  }
  if (left > 0 && right > 0) return;
  if (left + right < 3) {
    // A triangle whose corners coincide is no part of the surface.
    const Vector3d* const p = patch.convex.points;
    crossings.doubtful = crossings.doubtful || p[0] != p[1] || p[0] != p[2];
  } else if ((corners[0].dot(corners[1].cross(corners[2])) > 0) == (left > 0)) {
    ++crossings.count;
    crossings.winding += left > 0 ? 1 : -1;
  }
}

// A ray from inside crosses a closed surface an odd number of times, whichever way its triangles
// face. Where two surfaces overlap the number is even, but the crossings do not cancel. A point so
// near the surface that rounding decides is in contact either way.
bool Cover::encloses(int top, const Vector3d& point) const {
  const Patch& mesh = patches_[top];
  const Vector3d local = mesh.convex.pose.inverse() * point - mesh.convex.middle;
  if (!mesh.closed || (local.cwiseAbs() - mesh.convex.half).maxCoeff() > 0) return false;
  for (int attempt = 1; attempt <= 8; ++attempt) {
    const Vector3d ray(std::sin(attempt), std::cos(2.3 * attempt), std::sin(3.7 * attempt));
    Crossings crossings;
    cast(top, point, ray.normalized(), crossings);
    if (crossings.doubtful) continue;
    if (crossings.count % 2 == 1) return true;
    if (crossings.winding == 0) return false;
    // Triangles that face both ways wind about a point outside too, but not on every ray.
    Crossings behind;
    cast(top, point, -ray.normalized(), behind);
    if (!behind.doubtful && behind.winding != crossings.winding) return false;
  }
  return true;
}

}  // namespace fcl_curves::detail
