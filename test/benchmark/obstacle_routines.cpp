// Each shortcut beside the general route through FCL's solver, in whole distance queries, with the
// finest tolerance at which that route still decides them all.

#include "fcl_curves/convex_polygon.h"
#include "fcl_curves/queries.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

std::size_t countDecided(const std::vector<Object>& curves, const Object& obstacle,
                         const QueryOptions& options) {
  return std::count_if(curves.begin(), curves.end(), [&](const Object& curve) {
    const Approach closest = closestApproach(curve, obstacle, options);
    return closest.upper - closest.lower <= options.tolerance;
  });
}

Contest shortcutContest(const Geometry& shape) {
  std::mt19937 random = seededEngine();
  const Object obstacle(shape);
  std::vector<Object> curves;
  while (curves.size() < 200) {
    std::vector<Point> points(6);
    for (int k = 0; k < 6; ++k) {
      points[k] = Point(0.8 * k - 2, 0, 0) + uniform(random, {-0.5, -2, -2}, {0.5, 2, 2});
    }
    const Object curve(bezier(points, 0.05));
    if (isSeparated(curve, obstacle, 0)) curves.push_back(curve);
  }
  const auto finest = [&](QueryOptions options) {
    int digits = 0;
    for (; digits < 12; ++digits) {
      options.tolerance = std::pow(10, -digits - 1);
      if (countDecided(curves, obstacle, options) < curves.size()) break;
    }
    return "1e-" + std::to_string(digits);
  };
  QueryOptions general;
  general.shortcuts = false;
  QueryOptions indep = general;
  indep.gjk_solver_type = fcl::GST_INDEP;
  return {curves.size(), [=] { keep(static_cast<double>(countDecided(curves, obstacle, {}))); },
          [=] { keep(static_cast<double>(countDecided(curves, obstacle, general))); },
          finest({}) + ", " + finest(general) + ", " + finest(indep)};
}

}  // namespace

void addObstacleRows() {
  const std::vector<Eigen::Vector2d> corners{{-0.5, -0.5}, {0.5, -0.4}, {0.6, 0.3}, {0, 0.6}};
  const std::vector<std::pair<std::string, Geometry>> shapes{
      {"Sphere", sphere(0.5)},
      {"Box", box({1, 1, 1})},
      {"Capsule", capsule(0.4, 1)},
      {"Cylinder", cylinder(0.5, 1)},
      {"Cone", cone(0.5, 1)},
      {"Ellipsoid", ellipsoid({0.3, 0.5, 0.7})},
      {"Convex", convex(boxSurface({1, 1, 1}))},
      {"Polygon", std::make_shared<ConvexPolygon>(corners)},
      {"Octree", octree(voxels(0.25, {{0, 0, 0}, {0.3, 0, 0}, {0, 0.6, 0.3}, {-0.6, 0, -0.3}}))}};
  for (const auto& entry : shapes) {
    addRow({"Distance to a shape", "Shortcut", "FCL's solver"}, entry.first,
           [entry] { return shortcutContest(entry.second); });
  }
}

}  // namespace fcl_curves::test
