// Where we meet FCL: its narrow phase as the general route, rounded poses, and its odd geometries.

#include <random>

#include <gmock/gmock.h>

#include "fcl_curves/queries.h"
#include "fcl_curves/robot/queries.h"
#include "fcl_curves/world.h"
#include "obstacle/shapes/cone.h"
#include "robot/random_robots.h"
#include "search/general_route.h"
#include "search/goals.h"

namespace fcl_curves::test {
namespace {

// A quarter turn about z as people type it. It scales the plane z = 0 by `stretchOf`.
Pose typedPose(double half, const Point& position = Point::Zero()) {
  Pose pose = at(position);
  pose.linear() = Eigen::Quaterniond(half, 0, 0, half).toRotationMatrix();
  return pose;
}
double stretchOf(const Pose& pose) { return pose.linear().col(0).norm(); }

std::vector<Geometry> shapesOfUnitWidth() {
  return {sphere(0.5), capsule(0.5, 1), cylinder(0.5, 1), ellipsoid({0.5, 0.5, 2})};
}

TEST(RoundedQuaternions, AreDecidedForALineThroughABox) {
  for (const double half : {0.7071, 0.707, 0.709}) {
    const Pose pose = typedPose(half);
    for (const Geometry& cube : {box({1, 1, 1}), convex(boxSurface({1, 1, 1}))}) {
      const Object block(cube, pose);
      const Object line(bezier({-2 * pose.linear().col(1), 2 * pose.linear().col(1)}, 0.25));
      const double entry = (1.5 - 0.5 / stretchOf(pose)) / 4;
      const FirstViolation first = firstViolation(line, block, 0.25);
      EXPECT_EQ(first.verdict, Verdict::kViolation);
      EXPECT_NEAR(first.t, entry, 1e-6);
      EXPECT_NEAR(first.witness.value().other_point.norm(), 0.5 * stretchOf(pose), 1e-6);
      const Violations all = allViolations(line, World(block), 0.25);
      EXPECT_EQ(all.status, Status::kDecided);
      ASSERT_EQ(all.stretches.size(), 1U);
      EXPECT_NEAR(all.stretches[0].span.upper, 1 - entry, 1e-6);
      const Approach closest = closestApproach(line, block);
      EXPECT_EQ(closest.status, Status::kDecided);
      EXPECT_EQ(closest.upper, 0);
      EXPECT_TRUE(closest.witness);
    }
  }
}

TEST(RoundedQuaternions, GiveTheDistanceToTheShapeThatTheyMake) {
  const Object line(bezier({{3, -2, 0}, {3, 2, 0}}, 0.25));
  const RobotMotion arm = turn(turntable({{sphere(0.25), at({3, 0, 0})}}), -1, 1);
  for (const double half : {0.7071, 0.709}) {
    const double truth = 2.75 - 0.5 * stretchOf(typedPose(half));
    for (const Geometry& shape : shapesOfUnitWidth()) {
      SCOPED_TRACE(testing::Message() << half << " " << shape->getNodeType());
      const Object obstacle(shape, typedPose(half, {6, 0, 0}));
      for (const Approach& closest :
           {closestApproach(line, obstacle), Approach(closestApproach(arm, obstacle))}) {
        EXPECT_EQ(closest.status, Status::kDecided);
        EXPECT_LE(closest.lower, truth);
        EXPECT_GE(closest.upper, truth);
      }
      EXPECT_EQ(firstViolation(arm, obstacle, truth + 0.1).verdict, Verdict::kViolation);
    }
  }
}

TEST(RoundedQuaternions, HoldForMeshesMapsPlanesAndCurves) {
  const Pose pose = typedPose(0.709, {1, 2, 3});
  const Object point(bezier({pose * Point(4, 0.25, 0.25)}));
  for (const Geometry& shape :
       {mesh(boxSurface({1, 1, 1})), octree(voxels(0.5, {{0.25, 0.25, 0.25}})),
        halfspace({1, 0, 0}, 0.5), bezier({{0.5, -1, 0.25}, {0.5, 1, 0.25}})}) {
    const Approach closest = closestApproach(point, Object(shape, pose));
    EXPECT_EQ(closest.status, Status::kDecided);
    EXPECT_NEAR(closest.lower, 3.5 * stretchOf(pose), 1e-6);
    EXPECT_LT((closest.witness.value().other_point - pose * Point(0.5, 0.25, 0.25)).norm(), 1e-3);
  }
}

TEST(GeneralRoute, AgreesWithTheShortcutsUnderBothSolvers) {
  std::vector<Geometry> shapes = shapesOfUnitWidth();
  shapes.insert(shapes.end(), {cone(1, 2), box({1, 2, 0.5}), convex(boxSurface({1, 2, 0.5})),
                               octree(voxels(0.5, {{0, 0, 0}, {0.6, 0, 0}}))});
  RandomRobots random(3);
  for (const Geometry& shape : shapes) {
    for (int i = 0; i < 40; ++i) {
      SCOPED_TRACE(testing::Message() << shape->getNodeType() << " " << i);
      const Object curve(bezier({random.point(3), random.point(3), random.point(3)}, 0.05));
      const Object obstacle(shape, random.pose(1));
      QueryOptions options;
      options.tolerance = 1e-4;
      const Approach fast = closestApproach(curve, obstacle, options);
      options.shortcuts = false;
      options.gjk_solver_type = kSolvers[i % 2];
      const Approach general = closestApproach(curve, obstacle, options);
      EXPECT_EQ(general.status, Status::kDecided);
      EXPECT_LE(general.lower, fast.upper);
      EXPECT_GE(general.upper, fast.lower);
    }
  }
}

// A shape as docs/architecture.md adds one: a support function, and nothing else.
struct BareCone : detail::ShapeDefaults<fcl::Coned, fcl::GEOM_CONE> {
  explicit BareCone(const fcl::Coned& shape) : set(detail::Cone(shape).convexSet()) {}
  detail::ConvexSet convexSet() const { return set; }
  detail::ConvexSet set;
};

TEST(GeneralRoute, NeedsOnlyASupportFunction) {
  const fcl::Coned shape(1, 2);
  const Pose here = Pose::Identity();
  for (const double height : {3.0, 0.0}) {
    const Geometry line = bezier({{-2, 0, height}, {3, 0, height}});
    const detail::Tube tube{static_cast<CurveGeometry&>(*line).curve().get(), {0, 1}, 0};
    detail::Posed<detail::Shape<BareCone>> obstacle(shape, {here, {}});
    detail::ClosestGoal goal({1e-6, kDefaultBudget});
    searchGeneralRoute(tube, detail::FrameChange(), obstacle, goal, {});
    EXPECT_EQ(goal.status(), Status::kDecided);
    EXPECT_LE(goal.lower(), std::max(height - 1, 0.0));
    EXPECT_GE(goal.upper(), std::max(height - 1, 0.0));
  }
}

TEST(OddGeometry, ANanVertexHidesNoSoundTriangle) {
  RandomRobots random(5);
  testing::internal::CaptureStderr();  // FCL complains of each box that it cannot fit.
  for (int trial = 0; trial < 160; ++trial) {
    Surface soup;
    for (int i = 0; i < 90; i += 3) {
      const Point center = random.point(2);
      for (int k = 0; k < 3; ++k) soup.vertices.emplace_back(center + random.point(0.3));
      soup.triangles.push_back({i, i + 1, i + 2});
    }
    const int spoilt = random.below(30);
    soup.vertices[3 * spoilt + random.below(3)][random.below(3)] = NAN;
    const Object model(mesh(soup, kVolumeTypes[trial % kVolumeTypes.size()]));
    for (int i = 0; i < 30; ++i) {
      if (i == spoilt) continue;
      const Point* const v = &soup.vertices[3 * static_cast<std::size_t>(i)];
      try {
        EXPECT_TRUE(collides(Object(bezier({(v[0] + v[1] + v[2]) / 3}, 0.01)), model)) << trial;
      } catch (const std::invalid_argument& error) {
        EXPECT_THAT(error.what(), testing::HasSubstr("vertex"));
      }
    }
  }
  testing::internal::GetCapturedStderr();
}

TEST(OddGeometry, TheDepthInALargeConvexIsThatOfItsNearestFace) {
  constexpr int kSides = 2000;
  Surface prism;
  for (int i = 0; i < 2 * kSides; ++i) {
    const int side = i / 2;
    const double angle = 2 * M_PI * side / kSides;
    prism.vertices.emplace_back(std::cos(angle), std::sin(angle), i % 2 * 6 - 3);
    prism.triangles.push_back({i, (i + 1) % (2 * kSides), (i + 2) % (2 * kSides)});
  }
  QueryOptions options;
  options.signed_distance = true;
  const Approach deepest =
      closestApproach(Object(bezier({{0.25, 0, 0}})), Object(convex(prism)), options);
  EXPECT_NEAR(deepest.upper, -0.75 * std::cos(M_PI / kSides), 1e-9);
}

}  // namespace
}  // namespace fcl_curves::test
