#include "obstacle/polytope.h"

#include <algorithm>

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

// These affect speed only. A mesh suits its hull if its faces lie, on average, at this share of the
// hull's reach along their normals.
constexpr double kLeastFullness = 0.9;
constexpr std::size_t kInnerBalls = 20;
constexpr double kInnerShare = 0.6;

// A triangle lies where normal . (x - center) >= offset, however inexact the unit normal is.
struct FacePlane {
  Vector3d normal;
  double offset;
  double area;
};

FacePlane planeOf(const std::array<Vector3d, 3>& corners) {
  const Vector3d across = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
  Vector3d normal = (across.norm() > kTiny ? across : corners[0]).normalized();
  if (normal.dot(corners[0]) < 0) normal = -normal;
  return {normal,
          std::min({normal.dot(corners[0]), normal.dot(corners[1]), normal.dot(corners[2])}),
          across.norm()};
}

// The centre, and then points on the way to the vertices, each as far as can be from those before.
std::vector<Vector3d> spreadPoints(const std::vector<Vector3d>& vertices) {
  std::vector<Vector3d> chosen{Vector3d::Zero()};
  std::vector<double> gaps(vertices.size(), kInfinity);
  while (chosen.size() < std::min(kInnerBalls, vertices.size())) {
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      gaps[i] = std::min(gaps[i], (kInnerShare * vertices[i] - chosen.back()).squaredNorm());
    }
    chosen.emplace_back(kInnerShare *
                        vertices[std::max_element(gaps.begin(), gaps.end()) - gaps.begin()]);
  }
  return chosen;
}

Polytope cornersOf(const SphereNode& top, const Vector3d* points, std::size_t count) {
  Polytope polytope;
  for (std::size_t i = 0; i < count; ++i) {
    polytope.corners.emplace_back((top.set.pose * points[i] - top.center).cast<float>());
  }
  return polytope;
}

}  // namespace

std::optional<Polytope> Polytope::ofConvex(const SphereNode& top) {
  const ConvexSet& set = top.set;
  if (set.pad > 0 || set.support != nullptr || set.count > kMaxCorners) return std::nullopt;
  if (!set.isBox()) return cornersOf(top, set.points, set.count);
  std::array<Vector3d, 8> corners;
  for (int i = 0; i < 8; ++i) {
    corners[i] = set.extreme({(i & 1) - 0.5, (i >> 1 & 1) - 0.5, (i >> 2) - 0.5});
  }
  return cornersOf(top, corners.data(), corners.size());
}

// What lies before the planes of all faces is convex and holds no face. So if the centre is there
// and inside the mesh, so is every ball that is there.
std::optional<Polytope> Polytope::ofMesh(const SphereNode& top, const WeldedMesh& mesh,
                                         const MeshInterior* interior) {
  if (top.set.count == 0 || top.set.count > kMaxCorners) return std::nullopt;
  std::vector<Vector3d> vertices(top.set.points, top.set.points + top.set.count);
  Vector3d center = Vector3d::Zero();
  for (const Vector3d& vertex : vertices) center += vertex / static_cast<double>(vertices.size());
  for (Vector3d& vertex : vertices) vertex -= center;

  std::vector<FacePlane> planes;
  planes.reserve(mesh.triangles.size());
  double filled = 0;
  double reached = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    const FacePlane& plane = planes.emplace_back(
        planeOf({mesh.vertices[a] - center, mesh.vertices[b] - center, mesh.vertices[c] - center}));
    double reach = 0;
    for (const Vector3d& vertex : vertices) reach = std::max(reach, plane.normal.dot(vertex));
    filled += plane.area * plane.offset;
    reached += plane.area * reach;
  }
  if (filled < kLeastFullness * reached) return std::nullopt;

  Polytope polytope = cornersOf(top, top.set.points, top.set.count);
  if (interior == nullptr || !interior->contains(center)) return polytope;
  for (const Vector3d& point : spreadPoints(vertices)) {
    double radius = kInfinity;
    for (const FacePlane& plane : planes) {
      radius = std::min(radius, plane.offset - plane.normal.dot(point));
    }
    if (!(radius > 1e-3 * top.radius)) {
      if (polytope.inner_balls.empty()) break;
      continue;
    }
    polytope.inner_balls.push_back({(top.set.pose * Vector3d(center + point)).cast<float>(),
                                    static_cast<float>(0.999 * radius)});
  }
  return polytope;
}

}  // namespace fcl_curves::detail
