// Threads that share everything. The preset `tsan` runs this under ThreadSanitizer.

#include <numeric>

#include <gtest/gtest.h>

#include "fcl_curves/curves.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/swept_body.h"
#include "fcl_curves/vehicles.h"
#include "fcl_curves/world.h"
#include "support/race.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

// Each lies in z = 2 and passes over the origin.
std::vector<std::shared_ptr<const Curve>> freshCurves() {
  std::vector<Point> points(40);
  for (int i = 0; i < 40; ++i) points[i] = {i - 20.0, 0, 2};
  std::vector<double> knots(44);
  std::iota(knots.begin(), knots.end(), 0.0);
  const auto formula = [](auto t) { return std::array{t, t * t, 2.0 + 0.0 * t}; };
  return {std::make_shared<Bezier>(points), std::make_shared<BSpline>(3, points, knots),
          makePolyline(points), makeCubicSpline(points), makeFormulaCurve(formula, -1.0, 2.0)};
}

// Registration happens once in a process, so this test comes first.
TEST(Threads, RaceOnRegistration) {
  const Object ball(sphere(1));
  race([&](int) {
    EXPECT_NEAR(distanceOf(Object(bezier({{0, 0, 3}})), ball).min_distance, 2, 1e-9);
  });
}

TEST(Threads, ShareCurvesGeometriesAndObstaclesFromFirstUse) {
  // The top of each is 1 below the curves.
  const std::vector<Object> obstacles{sphere(1), convex(boxSurface({2, 2, 2})),
                                      mesh(boxSurface({2, 2, 2})),
                                      octree(voxels(1, {{0.5, 0.5, 0.5}})), bezier({{0, 0, 1}})};
  for (int round = 0; round < 5; ++round) {
    for (const auto& curve : freshCurves()) {
      const Geometry shared = tube(curve, 0.25);
      race([&](int thread) {
        const Object own(thread % 2 == 0 ? shared : tube(curve, 0.25));
        const Object sunk(shared, at({0, 0, -0.875}));
        for (const Object& obstacle : obstacles) {
          EXPECT_NEAR(distanceOf(own, obstacle).min_distance, 0.75, 1e-9);
          EXPECT_TRUE(collides(obstacle, sunk));
          EXPECT_EQ(allViolations(own, obstacle, 0.8).verdict, Verdict::kViolation);
          fcl::DistanceResultd depth;
          fclDistance(sunk, obstacle, fcl::DistanceRequestd(true, true), depth);
          EXPECT_NEAR(depth.min_distance, -0.125, 1e-6);
        }
        EXPECT_NEAR(closestApproach(Vehicle{&own}, Vehicle{&sunk}).lower, 0.375, 1e-6);
      });
    }
  }
}

TEST(Threads, ShareAWorldAndTheInsideOfItsMeshes) {
  const Object walls(mesh(boxSurface({2, 2, 2})));
  const Object ball(sphere(1), at({5, 0, 0}));
  const World world(std::vector<const Object*>{&walls, &ball});
  QueryOptions options;
  options.solid_meshes = true;
  race([&](int thread) {
    const Object inside(bezier({{0, 0, 0}, {0.5, 0, 0}}));
    EXPECT_EQ(checkClearance(inside, world, 0, options).verdict, Verdict::kViolation);
    World own = world;
    const Object moved(sphere(0.25), at({0, 0.5 + 0.01 * thread, 0}));
    own.update(moved);
    EXPECT_NEAR(closestApproach(inside, own).upper, 0.25 + 0.01 * thread, 1e-6);
  });
}

TEST(Threads, RaceOnTheTreeOfAPreparedOctree) {
  const Object map(octree(voxels(0.5, {{0.25, 0.25, 0.25}, {0.25, 0.25, -0.25}, {9, 9, 9}})));
  const Object curve(bezier({{-1, 0.25, 2}, {1, 0.25, 2}}));
  const World world(map);
  race([&](int /*thread*/) { EXPECT_NEAR(closestApproach(curve, world).upper, 1.5, 1e-6); });
}

TEST(Threads, RaceOnTheLanesOfABodyAndOfAMesh) {
  const World world(Object(mesh(gridSurface(4))));
  const RigidBody body(box({0.5, 0.5, 0.5}));
  race([&](int thread) {
    const double height = thread % 2 == 0 ? 0.3 : 0.2;
    const Object drive(std::make_shared<SweptBody>(
        body, RigidMotion::alongPath(makePolyline({{-2, 0, height}, {2, 0, height}}))));
    EXPECT_EQ(checkClearance(drive, world, 0).verdict,
              thread % 2 == 0 ? Verdict::kClear : Verdict::kViolation);
  });
}

}  // namespace
}  // namespace fcl_curves::test
