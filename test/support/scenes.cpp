#include "support/scenes.h"

#include <fstream>
#include <sstream>

#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include "fcl_curves/curves/bezier.h"

namespace fcl_curves::test {
namespace {

template <typename BV>
Geometry buildAs(const Surface& surface, const std::vector<Point>* moved, bool bottom_up) {
  std::vector<fcl::Triangle> triangles;
  triangles.reserve(surface.triangles.size());
  for (const auto& [a, b, c] : surface.triangles) triangles.emplace_back(a, b, c);
  auto model = std::make_shared<fcl::BVHModel<BV>>();
  model->beginModel();
  model->addSubModel(surface.vertices, triangles);
  model->endModel();
  if (moved != nullptr) {
    model->beginReplaceModel();
    model->replaceSubModel(*moved);
    model->endReplaceModel(true, bottom_up);
  }
  return model;
}

Geometry build(fcl::NODE_TYPE type, const Surface& surface, const std::vector<Point>* moved,
               bool bottom_up) {
  constexpr std::array kBuilders{buildAs<fcl::AABBd>,     buildAs<fcl::OBBd>,
                                 buildAs<fcl::RSSd>,      buildAs<fcl::kIOSd>,
                                 buildAs<fcl::OBBRSSd>,   buildAs<fcl::KDOPd<16>>,
                                 buildAs<fcl::KDOPd<18>>, buildAs<fcl::KDOPd<24>>};
  return kBuilders.at(type - fcl::BV_AABB)(surface, moved, bottom_up);
}

}  // namespace

Pose at(const Point& position) { return Pose(Eigen::Translation3d(position)); }

Pose turned(double angle, const Point& axis, const Point& position) {
  return Eigen::Translation3d(position) * Eigen::AngleAxisd(angle, axis.normalized());
}

Geometry sphere(double radius) { return std::make_shared<fcl::Sphered>(radius); }
Geometry box(const Point& sides) { return std::make_shared<fcl::Boxd>(sides); }
Geometry capsule(double radius, double length) {
  return std::make_shared<fcl::Capsuled>(radius, length);
}
Geometry cylinder(double radius, double length) {
  return std::make_shared<fcl::Cylinderd>(radius, length);
}
Geometry cone(double radius, double length) { return std::make_shared<fcl::Coned>(radius, length); }
Geometry ellipsoid(const Point& radii) { return std::make_shared<fcl::Ellipsoidd>(radii); }
Geometry plane(const Point& normal, double offset) {
  return std::make_shared<fcl::Planed>(normal, offset);
}
Geometry halfspace(const Point& normal, double offset) {
  return std::make_shared<fcl::Halfspaced>(normal, offset);
}
Geometry triangle(const Point& a, const Point& b, const Point& c) {
  return std::make_shared<fcl::TrianglePd>(a, b, c);
}

Geometry convex(const Surface& surface) {
  auto faces = std::make_shared<std::vector<int>>();
  for (const auto& [a, b, c] : surface.triangles) faces->insert(faces->end(), {3, a, b, c});
  return std::make_shared<fcl::Convexd>(std::make_shared<std::vector<Point>>(surface.vertices),
                                        static_cast<int>(surface.triangles.size()), faces);
}

Geometry mesh(const Surface& surface, fcl::NODE_TYPE volume_type) {
  return build(volume_type, surface, nullptr, false);
}

Geometry refittedMesh(const Surface& before, const std::vector<Point>& after,
                      fcl::NODE_TYPE volume_type, bool bottom_up) {
  return build(volume_type, before, &after, bottom_up);
}

Geometry octree(const std::shared_ptr<const octomap::OcTree>& tree) {
  return std::make_shared<fcl::OcTreed>(tree);
}

Geometry octreeFromFile(const std::string& path) {
  auto tree = std::make_shared<octomap::OcTree>(1);
  if (!tree->readBinary(path)) throw std::runtime_error("cannot read " + path);
  return octree(tree);
}

std::shared_ptr<octomap::OcTree> voxels(double resolution, const std::vector<Point>& points) {
  auto tree = std::make_shared<octomap::OcTree>(resolution);
  for (const Point& p : points) {
    tree->setNodeValue(p.x(), p.y(), p.z(), tree->getClampingThresMaxLog());
  }
  return tree;
}

Geometry tube(std::shared_ptr<const Curve> curve, double radius, const GeometryOptions& options) {
  return std::make_shared<CurveGeometry>(std::move(curve), radius, options);
}

Geometry bezier(std::vector<Point> points, double radius, const GeometryOptions& options) {
  return tube(std::make_shared<Bezier>(std::move(points)), radius, options);
}

Surface boxSurface(const Point& sides) {
  Surface surface;
  for (int i = 0; i < 8; ++i) {
    surface.vertices.emplace_back(
        Point((i & 1) - 0.5, (i >> 1 & 1) - 0.5, (i >> 2) - 0.5).cwiseProduct(sides));
  }
  surface.triangles = {{0, 2, 1}, {1, 2, 3}, {4, 5, 6}, {5, 7, 6}, {0, 1, 4}, {1, 5, 4},
                       {2, 6, 3}, {3, 6, 7}, {0, 4, 2}, {2, 4, 6}, {1, 3, 5}, {3, 7, 5}};
  return surface;
}

Surface gridSurface(int n) {
  Surface surface;
  for (int row = 0; row <= n; ++row) {
    for (int column = 0; column <= n; ++column) {
      surface.vertices.emplace_back(2.0 * column / n - 1, 2.0 * row / n - 1, 0);
      if (row == n || column == n) continue;
      const int corner = row * (n + 1) + column;
      surface.triangles.push_back({corner, corner + 1, corner + n + 2});
      surface.triangles.push_back({corner, corner + n + 2, corner + n + 1});
    }
  }
  return surface;
}

Surface readObj(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  Surface surface;
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    std::string kind;
    Point p;
    if (!(words >> kind >> p.x() >> p.y() >> p.z())) continue;
    const Eigen::Array3i index = p.array().cast<int>() - 1;
    if (kind == "v") surface.vertices.push_back(p);
    if (kind == "f") surface.triangles.push_back({index.x(), index.y(), index.z()});
  }
  return surface;
}

std::size_t fclCollide(const Object& a, const Object& b, const fcl::CollisionRequestd& request,
                       fcl::CollisionResultd& result) {
  return fcl::collide(&a, &b, request, result);
}

double fclDistance(const Object& a, const Object& b, const fcl::DistanceRequestd& request,
                   fcl::DistanceResultd& result) {
  return fcl::distance(&a, &b, request, result);
}

bool collides(const Object& a, const Object& b, fcl::GJKSolverType solver) {
  fcl::CollisionRequestd request;
  request.gjk_solver_type = solver;
  fcl::CollisionResultd result;
  return fclCollide(a, b, request, result) > 0;
}

fcl::DistanceResultd distanceOf(const Object& a, const Object& b, double tolerance,
                                fcl::GJKSolverType solver) {
  fcl::DistanceResultd result;
  fclDistance(a, b, fcl::DistanceRequestd(true, false, 0, 0, tolerance, solver), result);
  return result;
}

}  // namespace fcl_curves::test
