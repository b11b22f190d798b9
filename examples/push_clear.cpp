// Pushes a colliding B-spline clear of an octomap along the gradient of its signed distance.

#include <cstdio>

#include <fcl/geometry/octree/octree.h>

#include "corridor.h"
#include "fcl_curves/fcl_curves.h"

int main() {
  constexpr double kMargin = 0.2;
  const fcl::CollisionObjectd map(std::make_shared<fcl::OcTreed>(buildCorridor()));
  // It scrapes the floor, the pillar and a wall.
  std::vector<Eigen::Vector3d> points{{0, 0, 1},     {2, 0, 0.1},   {4, 0, 0},       {7, 0.6, 1},
                                      {9.5, 0.8, 1}, {12, -1.4, 2}, {13, -1.1, 1.5}, {15, 0, 1}};

  for (int step = 0; step < 50; ++step) {
    const fcl::CollisionObjectd path(
        std::make_shared<fcl_curves::CurveGeometry>(cubicPath(points), 0.25));
    const auto [approach, gradient] = fcl_curves::distanceGradient(path, map);
    std::printf("Step %d: the signed distance is %.3f m\n", step, approach.lower);
    if (approach.lower > kMargin) {
      std::puts("The path is proven clear");
      return 0;
    }

    // The shortest move of the inner points that, to first order, gains a little more than needed.
    double slope2 = 1e-9;
    for (std::size_t i = 1; i + 1 < points.size(); ++i) slope2 += gradient[i].squaredNorm();
    const double stride = (1.1 * kMargin - approach.lower) / slope2;
    for (std::size_t i = 1; i + 1 < points.size(); ++i) points[i] += stride * gradient[i];
  }
  return 1;
}
