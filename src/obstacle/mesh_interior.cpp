#include "obstacle/mesh_interior.h"

#include <algorithm>
#include <map>

#include <boost/pending/disjoint_sets.hpp>

#include "obstacle/mesh.h"

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

// Where more than two faces meet at an edge, a point is outside only if one of this many rays
// escapes. That errs toward "inside", and only deep in a narrow pocket.
constexpr int kRayCount = 1024;

// The distinct triangles of a mesh that lie on closed surfaces, with their neighbours.
struct ClosedSurfaces {
  struct Triangle {
    std::array<int, 3> corners;
    bool is_two_sided = false;
    bool is_peeled = false;
  };
  using Edge = std::pair<int, int>;

  explicit ClosedSurfaces(const WeldedMesh& mesh) {
    std::map<std::array<int, 3>, int> known;
    for (std::array<int, 3> corners : mesh.triangles) {
      std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
      const auto [a, b, c] = corners;
      if (a == b || b == c || a == c) continue;
      const auto index = static_cast<int>(triangles.size());
      const auto [entry, is_new] = known.try_emplace({a, std::min(b, c), std::max(b, c)}, index);
      if (!is_new) {
        triangles[entry->second].is_two_sided |= triangles[entry->second].corners != corners;
        continue;
      }
      triangles.push_back({corners});
      for (int k = 0; k < 3; ++k) around[edge(index, k)].push_back(index);
    }
    peel();
  }

  Edge edge(int triangle, int k) const {
    return std::minmax(triangles[triangle].corners[k], triangles[triangle].corners[(k + 1) % 3]);
  }

  bool runs(int triangle, int from, int to) const {
    const auto [a, b, c] = triangles[triangle].corners;
    return (a == from && b == to) || (b == from && c == to) || (c == from && a == to);
  }

  void peel() {
    std::vector<int> loose;
    for (const auto& [ends, sharing] : around) {
      if (sharing.size() == 1) loose.push_back(sharing[0]);
    }
    while (!loose.empty()) {
      const int triangle = loose.back();
      loose.pop_back();
      if (std::exchange(triangles[triangle].is_peeled, true)) continue;
      for (int k = 0; k < 3; ++k) {
        std::vector<int>& sharing = around[edge(triangle, k)];
        sharing.erase(std::find(sharing.begin(), sharing.end(), triangle));
        if (sharing.size() == 1) loose.push_back(sharing[0]);
      }
    }
  }

  std::vector<Triangle> triangles;
  std::map<Edge, std::vector<int>> around;
};

// Directions that fill the sphere evenly in any number, and lie along no axis or diagonal.
Vector3d rayDirection(int attempt) {
  const double z = 2 * std::fmod(0.3 + 0.7548776662466927 * attempt, 1.0) - 1;
  const double angle = 1 + 2 * static_cast<double>(EIGEN_PI) * 0.5698402909980532 * attempt;
  const double rho = std::sqrt(1 - z * z);
  return {rho * std::cos(angle), rho * std::sin(angle), z};
}

}  // namespace

WeldedMesh::WeldedMesh(const fcl::CollisionGeometryd& model) {
  const Mesh mesh(model);
  std::map<std::array<double, 3>, int> indices;
  triangles.resize(mesh.triangleCount());
  for (int i = 0; i < mesh.triangleCount(); ++i) {
    const std::array<Vector3d, 3> corners = mesh.corners(i);
    for (int k = 0; k < 3; ++k) {
      const Vector3d& p = corners[k];
      const auto [entry, is_new] = indices.try_emplace({p.x(), p.y(), p.z()}, vertices.size());
      if (is_new) vertices.push_back(p);
      triangles[i][k] = entry->second;
    }
  }
}

std::vector<Vector3d> WeldedMesh::samples() const {
  boost::disjoint_sets_with_storage<> components(vertices.size());
  for (const auto& [a, b, c] : triangles) {
    components.union_set(a, b);
    components.union_set(a, c);
  }
  std::vector<Vector3d> points;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (components.find_set(i) == i) points.push_back(vertices[i]);
  }
  return points;
}

// Each shell is flooded from one face, and every neighbour is turned to match.
MeshInterior::MeshInterior(const WeldedMesh& mesh) {
  ClosedSurfaces closed(mesh);
  std::vector<bool> is_seen(closed.triangles.size());
  std::vector<BoxTree::Item> items;
  for (int seed = 0; seed < static_cast<int>(is_seen.size()); ++seed) {
    if (is_seen[seed] || closed.triangles[seed].is_peeled) continue;
    Shell& shell = shells_.emplace_back();
    const Vector3d origin = mesh.vertices[closed.triangles[seed].corners[0]];
    bool is_as_written = true;
    double volume = 0;
    is_seen[seed] = true;
    for (std::vector<int> open{seed}; !open.empty();) {
      const int triangle = open.back();
      open.pop_back();
      const std::array<int, 3> corners = closed.triangles[triangle].corners;
      const Face face{
          {mesh.vertices[corners[0]], mesh.vertices[corners[1]], mesh.vertices[corners[2]]},
          static_cast<int>(shells_.size()) - 1};
      const auto& [a, b, c] = face.corners;
      items.push_back(
          {Eigen::AlignedBox3d(a).extend(b).extend(c), static_cast<int>(faces_.size())});
      faces_.push_back(face);
      shell.box.extend(items.back().box);
      volume += (a - origin).dot((b - origin).cross(c - origin));
      is_as_written = is_as_written && !closed.triangles[triangle].is_two_sided;
      for (int k = 0; k < 3; ++k) {
        // Taking the list leaves nothing to do from the edge's other faces.
        const std::vector<int> sharing = std::exchange(closed.around[closed.edge(triangle, k)], {});
        if (sharing.size() > 2) shell.is_manifold = false;
        for (const int other : sharing) {
          if (other == triangle) continue;
          const bool clashes = closed.runs(other, corners[k], corners[(k + 1) % 3]);
          if (is_seen[other]) {
            shell.is_manifold = shell.is_manifold && !clashes;
            continue;
          }
          std::array<int, 3>& turned = closed.triangles[other].corners;
          if (clashes) std::swap(turned[1], turned[2]);
          is_as_written = is_as_written && !clashes;
          is_seen[other] = true;
          open.push_back(other);
        }
      }
    }
    if (shell.is_manifold && is_as_written) shell.sense = volume > 0 ? 1 : -1;
  }
  tree_ = BoxTree(std::move(items));
}

// The line passes through a triangle if it passes all three edges on the same side. Each triple
// product errs by a few kEps of the product of its lengths; one within 1e-12 of that is doubtful.
std::vector<MeshInterior::Crossings> MeshInterior::cast(const Vector3d& point, int attempt) const {
  const Vector3d ray = rayDirection(attempt);
  const auto may_hit = [&](const BoxTree::Node& node) {
    const Eigen::Array3d along = (node.center - point).array() / ray.array();
    const Eigen::Array3d half = node.half.array() / ray.array().abs() + 1e-12 * along.abs();
    return !((along + half).minCoeff() < std::max((along - half).maxCoeff(), 0.0));
  };
  std::vector<Crossings> all;
  tree_.forEach(may_hit, [&](int index) {
    const Face& face = faces_[index];
    const std::array<Vector3d, 3> corners{face.corners[0] - point, face.corners[1] - point,
                                          face.corners[2] - point};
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
    const bool is_doubtful = left + right < 3;
    if (!is_doubtful && (corners[0].dot(corners[1].cross(corners[2])) > 0) != (left > 0)) return;
    auto met = std::find_if(all.begin(), all.end(),
                            [&](const Crossings& seen) { return seen.shell == face.shell; });
    if (met == all.end()) met = all.insert(met, {face.shell});
    met->winding += left > 0 ? 1 : -1;
    met->is_doubtful = met->is_doubtful || is_doubtful;
  });
  return all;
}

// A shell that surrounds the point meets every ray. One ray without doubt decides for a manifold.
bool MeshInterior::contains(const Vector3d& point) const {
  std::vector<const Shell*> around;
  std::vector<int> pending;
  for (const Crossings& met : cast(point, 0)) {
    if (shells_[met.shell].box.contains(point)) pending.push_back(met.shell);
  }
  for (int attempt = 1; attempt < kRayCount && !pending.empty(); ++attempt) {
    std::vector<int> still_pending;
    for (const Crossings& met : cast(point, attempt)) {
      if (std::find(pending.begin(), pending.end(), met.shell) == pending.end()) continue;
      if (met.is_doubtful || !shells_[met.shell].is_manifold) {
        still_pending.push_back(met.shell);
      } else if (met.winding != 0) {
        around.push_back(&shells_[met.shell]);
      }
    }
    pending = std::move(still_pending);
  }
  if (!pending.empty()) return true;
  if (around.empty()) return false;

  // A shell well inside the outermost, and wound the other way throughout, is the wall of a cavity.
  const Shell& outer = **std::max_element(around.begin(), around.end(), [](auto* a, auto* b) {
    return a->box.sizes().sum() < b->box.sizes().sum();
  });
  const auto cavities = std::count_if(around.begin(), around.end(), [&](const Shell* shell) {
    return shell->sense * outer.sense < 0 && (shell->box.min() - outer.box.min()).minCoeff() > 0 &&
           (outer.box.max() - shell->box.max()).minCoeff() > 0;
  });
  return 2 * static_cast<std::size_t>(cavities) < around.size();
}

bool LazyInterior::contains(const fcl::CollisionGeometryd& model, const fcl::Transform3d& X_WO,
                            const Vector3d& p_W) const {
  Arc point{};
  point.start = point.end = X_WO.linear().inverse() * (p_W - X_WO.translation());
  point.squares = point.products = Vector3d::Zero();
  if (Mesh(model).lowerBounds(fourOf(Part{}), fourOf(&point)).lanes[0] > 0) return false;
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!interior_) interior_.emplace(WeldedMesh(model));
  }
  return interior_->contains(point.start);
}

}  // namespace fcl_curves::detail
