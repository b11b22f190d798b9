// How cost grows with the input, and with the tolerance where the distance is nearly constant.

#include <numeric>

#include "fcl_curves/curves.h"
#include "fcl_curves/occupancy_grid.h"
#include "fcl_curves/point_cloud.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/vehicles.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

// Runs a query and returns its work, or zero if it is undecided.
using Query = std::function<std::size_t()>;

Query closest(const Object& curve, const Object& obstacle, double tolerance = 1e-6) {
  QueryOptions options;
  options.tolerance = tolerance;
  return [=] {
    const Approach approach = closestApproach(curve, obstacle, options);
    return approach.status == Status::kDecided ? approach.work : 0;
  };
}

Contest both(const Query& first, const Query& second) {
  const auto work = [](const Query& query) {
    const std::size_t bounds = query();
    return bounds > 0 ? std::to_string(bounds) : "undecided";
  };
  return {1, first, second, "bounds: " + work(first) + ", " + work(second)};
}

// A cubic spline that wanders along the x axis, one unit per piece.
std::shared_ptr<const Curve> wandering(std::mt19937& random, int pieces, const Point& start) {
  std::vector<Point> points(pieces + 3);
  for (int i = 0; i < pieces + 3; ++i) {
    points[i] = start + uniform(random, {i - 0.5, -0.5, -0.5}, {i + 0.5, 0.5, 0.5});
  }
  std::vector<double> knots(pieces + 7);
  std::iota(knots.begin(), knots.end(), 0.0);
  return std::make_shared<BSpline>(3, points, knots);
}

Geometry hills(int n) {
  Surface surface = gridSurface(n);
  for (Point& v : surface.vertices) v.z() = 0.1 * std::sin(5 * v.x()) * std::cos(4 * v.y());
  return mesh(surface);
}

// A strip of floor 4 wide, with a pillar every 2.
Geometry hall(int length) {
  std::vector<Point> cells;
  for (int x = 0; x < 10 * length; ++x) {
    for (int y = -20; y < 20; ++y) cells.emplace_back(0.1 * x + 0.05, 0.1 * y + 0.05, -0.05);
    for (int z = 0; z < 20 && x % 20 == 0; ++z)
      cells.emplace_back(0.1 * x + 0.05, 0.85, 0.1 * z + 0.05);
  }
  return octree(voxels(0.1, cells));
}

Query swarm(int count) {
  std::mt19937 random = seededEngine();
  const auto paths = std::make_shared<std::vector<Object>>();
  const int side = static_cast<int>(std::ceil(std::sqrt(count)));
  std::vector<Vehicle> vehicles;
  paths->reserve(count);
  for (int i = 0; i < count; ++i) {
    const int row = i / side;
    vehicles.push_back(
        {&paths->emplace_back(tube(wandering(random, 36, Point(0, i % side, row)), 0.05))});
  }
  return [paths, vehicles] { return checkSwarm(vehicles, 0.1).work; };
}

// Both return what builds the obstacle from its array: one post in every 4 by 4 m.
std::function<Object()> postsInGrid(int count) {
  const auto side = static_cast<std::size_t>(std::sqrt(count));
  const auto cells = std::make_shared<std::vector<std::int8_t>>(side * side);
  for (std::size_t i = 0; i < cells->size(); ++i) {
    (*cells)[i] = i % side % 80 < 3 && i / side % 80 < 3 ? 100 : 0;
  }
  return [=] { return Object(std::make_shared<OccupancyGrid>(side, side, 0.05, *cells)); };
}

std::function<Object()> postsInCloud(int count) {
  std::mt19937 random = seededEngine();
  const auto side = static_cast<unsigned>(std::sqrt(count / 500));
  const auto points = std::make_shared<std::vector<Point>>(count);
  for (Point& point : *points) {
    point = uniform(random, {0, 0, 0}, {0.15, 0.15, 2});
    point.x() += 4.0 * static_cast<double>(random() % side);
    point.y() += 4.0 * static_cast<double>(random() % side);
  }
  return [=] { return Object(std::make_shared<PointCloud>(*points)); };
}

void addSizeRows() {
  const auto add = [](const std::string& name, int size, const std::function<Query(int)>& make) {
    addRow({"Growth", "Usual size", "Ten times that"}, name,
           [=] { return both(make(size), make(10 * size)); });
  };
  add("Spline of 1,000 pieces and a box", 1000, [](int pieces) {
    std::mt19937 random = seededEngine();
    return closest(Object(tube(wandering(random, pieces, {0, 0, 0}))),
                   Object(box({1, 1, 1}), at({500, 2, 0})));
  });
  add("The same, with construction", 1000, [](int pieces) -> Query {
    std::mt19937 random = seededEngine();
    const auto spline =
        std::static_pointer_cast<const BSpline>(wandering(random, pieces, {0, 0, 0}));
    return [spline, obstacle = Object(box({1, 1, 1}), at({500, 2, 0}))] {
      const Object curve(
          tube(std::make_shared<BSpline>(3, spline->controlPoints(), spline->knots())));
      return closestApproach(curve, obstacle).work;
    };
  });
  add("Two splines of 1,000 pieces, side by side", 1000, [](int pieces) {
    std::mt19937 random = seededEngine();
    const Object first(tube(wandering(random, pieces, {0, 0, 0})));
    return closest(first, Object(tube(wandering(random, pieces, {0, 2, 0}))));
  });
  add("Mesh of 20,000 triangles", 10'000, [](int squares) {
    return closest(Object(bezier({{-0.8, -0.5, 0.5}, {0, 0.6, 0.1}, {0.7, 0, 0.4}})),
                   Object(hills(static_cast<int>(std::sqrt(squares)))));
  });
  add("Map 30 m long", 30, [](int length) {
    return closest(Object(bezier({{10, 0, 1}, {12, 1, 1.3}, {15, -0.5, 1}})), Object(hall(length)));
  });
  const auto add_map = [&](const std::string& name, int size,
                           std::function<Object()> (*make)(int)) {
    const Object path(bezier({{41, 42, 1}, {46, 44, 1}, {52, 41, 1}}));
    add(name, size, [=](int count) { return closest(path, make(count)()); });
    add(name + ", built and asked", size, [=](int count) -> Query {
      return [path, build = make(count)] { return closest(path, build())(); };
    });
  };
  add_map("Grid of 10 million cells", 10'000'000, postsInGrid);
  add_map("Cloud of a million points", 1'000'000, postsInCloud);
  add("Bezier of degree 5 and a box", 5, [](int degree) {
    std::mt19937 random = seededEngine();
    std::vector<Point> points(degree + 1);
    for (int i = 0; i <= degree; ++i) {
      points[i] = Point(4.0 * i / degree - 2, 2, 0) + uniform(random, {0, -1, -1}, {0, 1, 1});
    }
    return closest(Object(bezier(points)), Object(box({1, 1, 1})));
  });
  add("Swarm of 64", 64, swarm);
}

void addHardRows() {
  const auto add = [](const std::string& name, const std::function<Object()>& curve,
                      const std::function<Object()>& obstacle) {
    addRow({"Nearly constant distance", "At 1e-6", "At 1e-9"}, name, [=] {
      const Object a = curve();
      const Object b = obstacle();
      return both(closest(a, b, 1e-6), closest(a, b, 1e-9));
    });
  };
  const auto level = [](double length, const Pose& pose) {
    return [=] {
      return Object(
          bezier(
              {{0, 0, 0.3}, {0.3 * length, 0.9, 0.3}, {0.5 * length, -0.9, 0.3}, {length, 0, 0.3}}),
          pose);
    };
  };
  const auto arc = [](double radius, double angle) {
    return [=] { return Object(tube(makeCircularArc({0, 0}, radius, {0, angle}))); };
  };
  const Pose upright = turned(1, {1, 2, 3});
  add("Parallel to a mesh wall", level(0.9, upright),
      [=] { return Object(mesh(gridSurface(100)), upright); });
  add("Parallel to a voxel floor", level(20, Pose::Identity()), [] { return Object(hall(30)); });
  add("Circle around a cylinder", arc(1, 2 * EIGEN_PI), [] { return Object(cylinder(0.5, 2)); });
  add("Concentric half circles", arc(1, EIGEN_PI), arc(1.5, EIGEN_PI));
  add(
      "Parallel straight lanes",
      [] {
        return Object(bezier({{0, 0, 0}, {20, 0, 0}, {100, 0, 0}}));
      },
      [] {
        return Object(bezier({{3, 3.5, 0}, {70, 3.5, 0}, {98, 3.5, 0}}));
      });
  add("Parallel lanes, one above the other", level(20, Pose::Identity()), level(20, at({0, 0, 1})));
}

}  // namespace

void addGrowthRows() {
  addSizeRows();
  addHardRows();
}

}  // namespace fcl_curves::test
