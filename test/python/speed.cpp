// What speed.py compares the package with: the same queries from C++, on one thread.

#include <ctime>

#include <fcl/geometry/shape/box.h>

#include "fcl_curves/fcl_curves.h"
#include "fcl_curves/io/map.h"

// Returns the CPU seconds for `count` quintic Beziers against the map, or against a unit box if
// `map` is null. The time includes making the curves if `with_making` is set. Each answer, a lower
// bound or whether the curve is clear, goes into `answers`.
extern "C" double timeQueries(const char* map, const double* points, int count, double radius,
                              double margin, bool distance, bool with_making, double* answers) {
  using namespace fcl_curves;
  std::shared_ptr<fcl::CollisionGeometryd> geometry = std::make_shared<fcl::Boxd>(1, 1, 1);
  if (map != nullptr) geometry = io::readMap(map);
  const fcl::CollisionObjectd obstacle(geometry);
  const World world(obstacle);

  const auto make = [&](std::ptrdiff_t i) {
    const auto* first = reinterpret_cast<const Eigen::Vector3d*>(points) + 6 * i;
    const auto curve = std::make_shared<Bezier>(std::vector(first, first + 6));
    return fcl::CollisionObjectd(std::make_shared<CurveGeometry>(curve, radius));
  };
  const auto ask = [&](const fcl::CollisionObjectd& path) -> double {
    if (distance) return closestApproach(path, world).lower;
    return checkClearance(path, world, margin).verdict == Verdict::kClear;
  };
  std::vector<fcl::CollisionObjectd> paths;
  for (int i = 0; i < count && !with_making; ++i) paths.push_back(make(i));

  const std::clock_t start = std::clock();
  for (int i = 0; i < count; ++i) answers[i] = with_making ? ask(make(i)) : ask(paths[i]);
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}
