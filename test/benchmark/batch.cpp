// Batches on two threads and on one.

#include "fcl_curves/batch.h"

#include "fcl_curves/convex_polygon.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

struct Scene {
  std::vector<Object> curves;
  std::vector<Object> obstacles;
};

std::vector<const Object*> pointers(const std::vector<Object>& objects) {
  std::vector<const Object*> all;
  all.reserve(objects.size());
  for (const Object& object : objects) all.push_back(&object);
  return all;
}

using Check = void (*)(const std::vector<const Object*>&, const Obstacles&, const BatchOptions&);

Contest contest(const std::shared_ptr<Scene>& scene, Check check, const std::string& note) {
  const auto on = [=](unsigned threads) {
    BatchOptions options;
    options.max_threads = threads;
    return
        [scene, check, options, curves = pointers(scene->curves),
         obstacles = Obstacles(pointers(scene->obstacles))] { check(curves, obstacles, options); };
  };
  return {1, on(2), on(1), note};
}

Contest corridor() {
  std::mt19937 random = seededEngine();
  const auto scene = std::make_shared<Scene>();
  scene->obstacles.emplace_back(octreeFromFile(dataFile("maps/geb079.bt")));
  for (int i = 0; i < 2000; ++i) {
    const Point start = uniform(random, {-3, 0, 1.25}, {20, 0, 1.25});
    std::vector<Point> points(6);
    for (int k = 0; k < 6; ++k) {
      points[k] = start + uniform(random, {k - 0.3, -1.3, -0.95}, {k + 0.3, 1.3, 0.95});
    }
    scene->curves.emplace_back(bezier(points, 0.2));
  }
  return contest(
      scene,
      [](const auto& curves, const auto& obstacles, const auto& options) {
        keep(closestApproach(curves, obstacles, options)[0].lower);
      },
      "distances of 2,000 quintics");
}

// The replanning scene of Lakshmanan et al.
Contest replanning() {
  std::mt19937 random = seededEngine();
  const auto scene = std::make_shared<Scene>();
  for (const Eigen::Vector2d& center : {Eigen::Vector2d(0.35, 0.6), Eigen::Vector2d(0.65, 0.4)}) {
    std::vector<Eigen::Vector2d> corners(20);
    for (int k = 0; k < 20; ++k) {
      corners[k] = center + Eigen::Rotation2Dd(EIGEN_PI * k / 10) * Eigen::Vector2d(0.1, 0);
    }
    scene->obstacles.emplace_back(std::make_shared<ConvexPolygon>(corners));
  }
  for (int i = 0; i < 1000; ++i) {
    const auto inSquare = [&] { return uniform(random, {0, 0, 0}, {1, 1, 0}); };
    scene->curves.emplace_back(
        bezier({{-0.2, 0.5, 0}, {0, 0.5, 0}, inSquare(), inSquare(), {1, 0.5, 0}, {1.2, 0.5, 0}}));
  }
  return contest(
      scene,
      [](const auto& curves, const auto& obstacles, const auto& options) {
        const std::vector<Clearance> contact = checkClearance(curves, obstacles, 0, options);
        std::vector<const Object*> free;
        for (std::size_t i = 0; i < curves.size(); ++i) {
          if (contact[i].verdict == Verdict::kClear) free.push_back(curves[i]);
        }
        keep(static_cast<double>(checkClearance(free, obstacles, 0.03, options).size()));
      },
      "1,000 quintics sorted into colliding, too close and feasible");
}

}  // namespace

void addBatchRows() {
  const Table table{"Batch", "Two threads", "One thread", true};
  addRow(table, "geb079.bt", corridor);
  addRow(table, "Replanning", replanning);
}

}  // namespace fcl_curves::test
