#include "fcl_curves/convex_polygon.h"

#include <algorithm>
#include <string>

#include "math/require.h"
#include "obstacle/shapes/polygon.h"

namespace fcl_curves {
namespace {

constexpr std::string_view kPolygon = "ConvexPolygon";

// The distinct corners, counter-clockwise.
std::shared_ptr<const std::vector<Eigen::Vector3d>> outline(
    const std::vector<Eigen::Vector2d>& corners) {
  std::vector<Eigen::Vector3d> points;
  points.reserve(corners.size());
  for (const Eigen::Vector2d& corner : corners) points.emplace_back(corner.x(), corner.y(), 0);
  detail::requireFinite(kPolygon, "corner", points);
  double size = 0;
  for (const Eigen::Vector3d& point : points) size = std::max(size, detail::magnitude(point));
  const double rounding = 4 * detail::kEps * size;
  const auto same = [&](const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
    return (a - b).norm() <= rounding;
  };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
  if (points.size() > 1 && same(points.front(), points.back())) points.pop_back();
  const std::size_t count = points.size();
  if (count < 3) detail::refuse(kPolygon, "there are fewer than three distinct corners");

  double area = 0;
  for (std::size_t i = 2; i < count; ++i) {
    area += (points[i - 1] - points[0]).cross(points[i] - points[0]).z();
  }
  if (std::abs(area) <= rounding * (points[1] - points[0]).norm()) {
    detail::refuse(kPolygon, "the outline has no area");
  }
  if (area < 0) std::reverse(points.begin(), points.end());

  // Convex: no turn to the right, and one full turn in all.
  double turned = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Eigen::Vector3d& corner = points[(i + 1) % count];
    const Eigen::Vector3d in = corner - points[i];
    const Eigen::Vector3d out = points[(i + 2) % count] - corner;
    const double turn = in.cross(out).z();
    turned += std::atan2(std::abs(turn), in.dot(out));
    if (turn < -rounding * (in.norm() + out.norm()) || turned > 3 * EIGEN_PI) {
      detail::refuse(kPolygon, "the outline is not convex at the corner " + detail::toText(corner));
    }
  }
  return std::make_shared<const std::vector<Eigen::Vector3d>>(std::move(points));
}

// The top and the bottom, which close the surface as FCL expects.
std::shared_ptr<const std::vector<int>> twoFaces(int count) {
  auto faces = std::make_shared<std::vector<int>>();
  for (const bool top : {true, false}) {
    faces->push_back(count);
    for (int i = 0; i < count; ++i) faces->push_back(top ? i : count - 1 - i);
  }
  return faces;
}

}  // namespace

ConvexPolygon::ConvexPolygon(const std::vector<Eigen::Vector2d>& corners)
    : ConvexPolygon(outline(corners)) {}

ConvexPolygon::ConvexPolygon(const std::shared_ptr<const std::vector<Eigen::Vector3d>>& vertices)
    : fcl::Convexd(vertices, 2, twoFaces(static_cast<int>(vertices->size()))),
      primitive_(std::make_shared<const detail::Polygon>(*vertices)) {}

}  // namespace fcl_curves
