#include "obstacle/convex_hull.h"

#include <algorithm>
#include <array>

#include "math/require.h"
#include "obstacle/triangle.h"

namespace fcl_curves::detail {
namespace {

double largestMagnitude(const std::vector<Eigen::Vector3d>& vertices) {
  if (vertices.empty()) refuse("fcl::Convex", "there are no vertices");
  double largest = 0;
  for (const Eigen::Vector3d& vertex : vertices) {
    if (!isFinite(vertex)) requireFinite("fcl::Convex", "vertex", vertices);
    largest = std::max(largest, magnitude(vertex));
  }
  return largest;
}

}  // namespace

// A triangle among the vertices has a magnitude of at most five times the largest.
ConvexHull::ConvexHull(const fcl::Convexd& convex)
    : Solid(5 * largestMagnitude(convex.getVertices())), convex_(convex) {}

// Every vertex is tried: FCL's walk along edges stops early on flat or ill-listed faces.
const Eigen::Vector3d& ConvexHull::extreme(const Eigen::Vector3d& n) const {
  const Eigen::Vector3d* best = vertices().data();
  double highest = -kInfinity;
  for (const Eigen::Vector3d& vertex : vertices()) {
    const double height = n.dot(vertex);
    if (height > highest) {
      highest = height;
      best = &vertex;
    }
  }
  return *best;
}

// GJK. Of the three new faces of each tetrahedron it keeps the one whose plane has the fourth
// vertex behind it. Unlike a comparison of distances, that test does not lose half the digits. If
// there is no such face, p lies in the tetrahedron.
Nearest ConvexHull::nearest(const Eigen::Vector3d& p) const {
  const double rounding = 2 * kEps * (magnitude() + detail::magnitude(p));
  std::array<const Eigen::Vector3d*, 3> face{};
  face.fill(&extreme(p - convex_.getInteriorPoint()));
  Nearest best = Triangle(*face[0], *face[1], *face[2]).nearest(p);
  for (std::size_t step = 0; step < 64 + vertices().size() && best.distance > rounding; ++step) {
    const Eigen::Vector3d& apex = extreme(best.normal);
    if (best.normal.dot(apex) <= best.support + rounding) {
      return {best.normal, best.distance, best.normal.dot(apex)};
    }
    double least_excess = kInfinity;
    int dropped = 0;
    Nearest next = best;
    for (int i = 0; i < 3 && least_excess > 0; ++i) {
      const Nearest trial = Triangle(apex, *face[(i + 1) % 3], *face[(i + 2) % 3]).nearest(p);
      const double excess = trial.normal.dot(*face[i]) - trial.support;
      if (excess < least_excess) {
        least_excess = excess;
        dropped = i;
        next = trial;
      }
    }
    if (least_excess > rounding) break;
    face[dropped] = &apex;
    best = next;
  }
  best.support = support(best.normal);
  if (best.normal.dot(p) > best.support) return best;
  // Inside, or within rounding of the surface.
  const std::optional<Nearest> inside = nearestFace(p);
  if (!inside) return {best.normal, 0, best.support};
  return {inside->normal, inside->distance > 0 ? best.distance : inside->distance, inside->support};
}

std::optional<Nearest> ConvexHull::nearestFace(const Eigen::Vector3d& p) const {
  if (planes_.empty()) {
    const std::vector<int>& faces = convex_.getFaces();
    std::size_t at = 0;
    for (int f = 0; f < convex_.getFaceCount(); ++f, at += faces.at(at) + 1) {
      const auto corner = [&](int i) { return vertices().at(faces.at(at + 1 + i)); };
      Eigen::Vector3d area = Eigen::Vector3d::Zero();
      for (int i = 2; i < faces.at(at); ++i) {
        area += (corner(i - 1) - corner(0)).cross(corner(i) - corner(0));
      }
      if (area.squaredNorm() < kLeastSquare) continue;
      // Both senses, so that the winding does not matter.
      for (const double sense : {1.0, -1.0}) {
        const Eigen::Vector3d normal = sense * area.normalized();
        planes_.emplace_back(normal.x(), normal.y(), normal.z(), support(normal));
      }
    }
  }
  std::optional<Nearest> best;
  for (const Eigen::Vector4d& plane : planes_) {
    const double distance = plane.head<3>().dot(p) - plane.w();
    if (!best || distance > best->distance) best = Nearest{plane.head<3>(), distance, plane.w()};
  }
  return best;
}

}  // namespace fcl_curves::detail
