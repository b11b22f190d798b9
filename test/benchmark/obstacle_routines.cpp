// Our point query on a box beside FCL's closed form, which it replaces for speed alone.

#include <fcl/narrowphase/detail/primitive_shape_algorithm/sphere_box.h>

#include "obstacle/shapes/box.h"
#include "report.h"

namespace fcl_curves::test {
namespace {

Contest boxContest() {
  std::mt19937 random = seededEngine();
  std::vector<Point> points(1000);
  for (Point& p : points) p = uniform(random, {-2, -2, -2}, {2, 2, 2});
  return {points.size(),
          [points, box = detail::Box{Point::Constant(-0.5), Point::Constant(0.5)}] {
            double sum = 0;
            for (const Point& p : points) sum += box.nearest(p).normal.sum();
            keep(sum);
          },
          [points, box = fcl::Boxd(1, 1, 1), ball = fcl::Sphered(0)] {
            Pose X_WS = Pose::Identity();
            const Pose X_WB = Pose::Identity();
            double sum = 0;
            for (const Point& p : points) {
              double distance = 0;
              Point on_ball;
              Point on_box = Point::Zero();
              X_WS.translation() = p;
              fcl::detail::sphereBoxDistance(ball, X_WS, box, X_WB, &distance, &on_ball, &on_box);
              sum += on_box.sum();
            }
            keep(sum);
          },
          "the nearest point alone, with no dispatch"};
}

}  // namespace

void addObstacleRows() { addRow({"Point query", "Ours", "FCL"}, "Box", boxContest); }

}  // namespace fcl_curves::test
