#include <gmock/gmock.h>
#include <octomap/OcTree.h>

#include "fcl_curves/robot/queries.h"
#include "robot/random_robots.h"
#include "support/race.h"

// Robots whose answers are known in closed form.

namespace fcl_curves::test {
namespace {

using std::invalid_argument;

const std::vector<const Object*> kNothing;

void expectDistance(const RobotMotion& motion, const Obstacles& obstacles, double expected,
                    RobotOptions options = {}) {
  for (const double tolerance : {1e-4, 1e-7}) {
    options.tolerance = tolerance;
    const Approach closest = closestApproach(motion, obstacles, options);
    EXPECT_EQ(closest.status, Status::kDecided);
    EXPECT_LE(closest.lower, expected);
    EXPECT_GE(closest.upper, expected);
    EXPECT_LE(closest.upper - closest.lower, tolerance);
  }
  EXPECT_EQ(checkClearance(motion, obstacles, expected, options).verdict, Verdict::kViolation);
  if (expected == 0) return;
  EXPECT_EQ(checkClearance(motion, obstacles, expected - 2e-7, options).verdict, Verdict::kClear);
}

// Each reaches x = 1.25 exactly, and less in every other direction of the plane z = 0.
std::vector<Object> linkShapes() {
  const Pose corner_first = turned(M_PI / 4, {0, 0, 1}, {1, 0, 0});
  const Pose along_x = turned(M_PI / 2, {0, 1, 0}, {1, 0, 0});
  const Point sides(0.25 * std::sqrt(2), 0.25 * std::sqrt(2), 0.1);
  return {{sphere(0.25), at({1, 0, 0})},
          {box(sides), corner_first},
          {convex(boxSurface(sides)), corner_first},
          {mesh(boxSurface(sides)), corner_first},
          {cylinder(0.25, 1), at({1, 0, 0})},
          {capsule(0.05, 0.4), along_x},
          {cone(0.1, 0.5), along_x},
          {ellipsoid({0.25, 0.1, 0.2}), at({1, 0, 0})}};
}

// Each has (1.5, 0, 0) for its nearest point to the z axis.
std::vector<Object> worldShapes() {
  Surface wall = gridSurface(7);
  for (Point& vertex : wall.vertices) vertex = Point(1.5, vertex.x(), vertex.y());
  std::vector<Object> shapes{
      {sphere(0.5), at({2, 0, 0})},
      {box({1, 3, 2}), at({2, 0, 0})},
      {cylinder(0.5, 1), at({2, 0, 0})},
      {capsule(0.5, 1), at({2, 0, 0})},
      {cone(0.3, 1), turned(-M_PI / 2, {0, 1, 0}, {2, 0, 0})},
      {ellipsoid({0.5, 1, 2}), at({2, 0, 0})},
      {convex(boxSurface({1, 1, 1})), at({2, 0, 0})},
      {triangle({1.5, -1, -1}, {1.5, 1, -1}, {1.5, 0, 1})},
      {plane({0, 1, 0}, 0.5), turned(-M_PI / 2, {0, 0, 1}, {1, 7, 0})},
      {halfspace({-1, 0, 0}, -1.5)},
      {octree(voxels(0.25, {{0.6, 0.1, 0.1}, {2, 2, 2}})), at({1, -0.1, 0})}};
  for (const fcl::NODE_TYPE type : kVolumeTypes) shapes.emplace_back(mesh(wall, type));
  return shapes;
}

TEST(RobotQueries, MeasureEveryShapeAgainstEveryObstacle) {
  const std::vector<Object> world = worldShapes();
  for (const Object& shape : linkShapes()) {
    const RobotMotion motion = turn(turntable({shape}), -1, 1.7);
    for (const Object& obstacle : world) {
      SCOPED_TRACE(testing::Message() << shape.getNodeType() << " " << obstacle.getNodeType());
      expectDistance(motion, obstacle, 0.25);
    }
  }
}

TEST(RobotQueries, DecideTinyGapsAndTinyOverlaps) {
  RobotOptions options;
  options.tolerance = 0;
  for (const Object& shape : linkShapes()) {
    const RobotMotion motion = turn(turntable({shape}), -1, 1.7);
    for (Object obstacle : worldShapes()) {
      const Point place = obstacle.getTranslation();
      for (const double gap : {1e-3, 1e-6, 1e-8, 0.0, -1e-12, -1e-6}) {
        obstacle.setTranslation(place + Point(gap - 0.25, 0, 0));
        EXPECT_EQ(checkClearance(motion, obstacle, 0, options).verdict,
                  gap > 0 ? Verdict::kClear : Verdict::kViolation)
            << shape.getNodeType() << " " << obstacle.getNodeType() << " " << gap;
      }
    }
  }
}

TEST(RobotQueries, ReportTimeLinkAndObject) {
  const RobotMotion motion = turn(turntable({{sphere(0.1), at({1, 0, 0})}}), 0, 3);
  const Object late(sphere(0.1), at({std::cos(2.5), std::sin(2.5), 0}));
  const Object early(sphere(0.1), at({0, 1, 0}));
  const std::vector<const Object*> world{&late, &early};
  const RobotReport report = checkRobot(motion, world, 0.05);
  EXPECT_EQ(report.verdict, Verdict::kViolation);
  const double expected = (M_PI / 2 - 2 * std::asin(0.125)) / 3;
  EXPECT_LE(report.first.t, expected);
  EXPECT_GE(report.first.t, expected - 1e-6);
  EXPECT_EQ(report.first.link, "arm");
  ASSERT_TRUE(report.first.witness);
  const Witness& witness = *report.first.witness;
  EXPECT_EQ(witness.object, &early);
  EXPECT_NEAR((witness.other_point - early.getTranslation()).norm(), 0.1, 1e-12);
  EXPECT_LT((witness.point + 0.05 * witness.normal - witness.other_point).norm(), 1e-6);
  EXPECT_EQ(report.closest.lower, 0);

  RobotOptions options;
  options.window = Interval{0, 0.25};
  expectDistance(motion, world, 2 * std::sin((M_PI / 2 - 0.75) / 2) - 0.2, options);
  options.window = Interval{0.5, 1};
  EXPECT_EQ(firstViolation(motion, world, 0, options).t, 0.5);
  options.allowed.allow("arm", early);
  EXPECT_EQ(firstViolation(motion, world, 0, options).witness.value().object, &late);
  const Obstacles but_late(world, [&](const Object& shape, const Object& obstacle) {
    return &shape == motion.robot().link("arm").shapes.data() && &obstacle == &late;
  });
  EXPECT_EQ(checkClearance(motion, but_late, 0, options).verdict, Verdict::kClear);
}

TEST(RobotQueries, FindASplineThatOvershootsBetweenClearWaypoints) {
  const Robot robot = turntable({{box({1, 0.02, 0.02}), at({0.5, 0, 0})}});
  const Object post(cylinder(0.01, 1), at({0.8 * std::cos(1.2), 0.8 * std::sin(1.2), 0}));
  JointTrajectory trajectory{{"arm_joint"}, {{0, {0}}, {1, {1}}, {3, {1}}}};
  EXPECT_EQ(checkClearance({robot, trajectory}, post, 0.1).verdict, Verdict::kClear);
  // Passing the second waypoint at 1 rad/s carries the cubic 8/27 rad beyond it.
  for (JointTrajectory::Point& point : trajectory.points) point.velocities = {0};
  trajectory.points[1].velocities = {1};
  const RobotMotion motion(robot, trajectory);
  const FirstViolation first = firstViolation(motion, post, 0);
  EXPECT_EQ(first.verdict, Verdict::kViolation);
  EXPECT_NEAR(motion.state(first.t).at("arm_joint"), 1.2 - std::asin(0.02 / 0.8), 2e-6);
}

TEST(RobotQueries, FollowASlideFarBeyondItsWaypoints) {
  // Planes and unknown space are cut down to the robot's reach, which has to include the overshoot.
  const Robot lift({Link{"base", "", {}, {}}, makeLink("car", "base", Joint::Type::kPrismatic,
                                                       Pose::Identity(), {{sphere(0.1)}})});
  const Object slope(plane({0.6, 0, 0.8}, 9));
  // 40 t (1 - t) and 160 t^2 (1 - t)^2 both peak at 10.
  expectDistance({lift, {{"car_joint"}, {{0, {0}, {40}}, {1, {0}, {-40}}}}}, slope, 0.9);
  expectDistance({lift, {{"car_joint"}, {{0, {0}, {0}, {320}}, {1, {0}, {0}, {320}}}}}, slope, 0.9);
}

TEST(RobotQueries, CompareLinksAtEqualTimes) {
  const Object ball(sphere(0.1), at({1, 0, 0}));
  const Robot robot({Link{"base", "", {}, {}},
                     makeLink("a", "base", Joint::Type::kRevolute, Pose::Identity(), {ball}),
                     makeLink("b", "base", Joint::Type::kRevolute, Pose::Identity(), {ball})});
  const auto chase = [&](double end) {
    return RobotMotion(robot, {{"a_joint", "b_joint"}, {{0, {0, 1}}, {1, {end, 3}}}});
  };
  expectDistance(chase(2.5), kNothing, 2 * std::sin(0.25) - 0.2);
  const auto first = firstViolation(chase(4), kNothing, 0);
  EXPECT_NEAR(first.t, (1 - 2 * std::asin(0.1)) / 2, 1e-6);
  EXPECT_EQ(first.witness.value().object, nullptr);
  EXPECT_THAT((std::vector{first.link, first.other_link}), testing::UnorderedElementsAre("a", "b"));

  RobotOptions allowing;
  allowing.allowed.allow("b", "a");
  allowing.allowed.allow("b", "no_such_link");
  RobotOptions world_only;
  world_only.self_collision = false;
  for (const RobotOptions& options : {allowing, world_only}) {
    const RobotReport report = checkRobot(chase(4), kNothing, 0, options);
    EXPECT_EQ(report.verdict, Verdict::kClear);
    EXPECT_EQ(report.closest.lower, INFINITY);
  }
}

TEST(RobotQueries, CheckAttachedObjects) {
  const Robot robot = turntable({{sphere(0.1), at({1, 0, 0})}})
                          .withAttached("cup", "arm", {{cylinder(0.1, 0.2), at({1.15, 0, 0})}});
  const Object wall(box({1, 9, 9}), at({2, 0, 0}));
  EXPECT_EQ(checkClearance(turn(robot, -1, 1), wall, 0).verdict, Verdict::kViolation);
  RobotOptions options;
  options.allowed.allow("cup", "arm");
  expectDistance(turn(robot, -1, 1), wall, 0.25, options);
  EXPECT_EQ(closestApproach(turn(robot, -1, 1), wall, options).link, "cup");
}

Surface joined(Surface surface, const Surface& other, const Point& offset) {
  const auto first = static_cast<int>(surface.vertices.size());
  for (const Point& vertex : other.vertices) surface.vertices.emplace_back(vertex + offset);
  for (const auto& [a, b, c] : other.triangles) {
    surface.triangles.push_back({first + a, first + b, first + c});
  }
  return surface;
}

TEST(RobotQueries, SeeThroughTheHullOfAMesh) {
  // Two plates pass above and below a ball, which is inside their hull and their covering sphere.
  const Surface plate = boxSurface({0.4, 0.4, 0.02});
  const Surface fork = joined(joined({}, plate, {1, 0, 0.11}), plate, {1, 0, -0.12});
  const RobotMotion motion = turn(turntable({{mesh(fork)}}), -0.05, 2);
  expectDistance(motion, Object(sphere(0.07), at({1, 0, 0})), 0.03);
  expectDistance(motion, Object(mesh(boxSurface({0.1, 0.1, 0.1})), at({1, 0, 0})), 0.05);
}

TEST(RobotQueries, TreatAClosedLinkMeshAsSolid) {
  const Surface cube = boxSurface({1, 1, 1});
  Surface mixed = cube;
  for (std::size_t i = 0; i < mixed.triangles.size(); i += 2) {
    std::swap(mixed.triangles[i][0], mixed.triangles[i][1]);
  }
  const Geometry speck = mesh(joined(boxSurface({0.1, 0.1, 0.1}), cube, {9, 0, 0}));
  for (const Surface& surface : {cube, mixed, joined(cube, cube, {0.1, 0.1, 0.1})}) {
    const Robot robot = turntable({{mesh(surface)}});
    for (const Geometry& inside : {sphere(0.1), speck, octree(voxels(0.1, {{0, 0, 0}}))}) {
      const RobotReport report = checkRobot(turn(robot, 0, 1), Object(inside), 0);
      EXPECT_EQ(report.verdict, Verdict::kViolation);
      EXPECT_EQ(report.first.t, 0);
      EXPECT_EQ(report.closest.lower, 0);
    }
    const RobotMotion holding = turn(robot.withAttached("speck", "base", {{speck}}), 0, 1);
    EXPECT_EQ(checkClearance(holding, kNothing, 0).verdict, Verdict::kViolation);
  }
  // An open mesh has no inside, and neither has an obstacle's.
  Surface cup = cube;
  cup.triangles.pop_back();
  expectDistance(turn(turntable({{mesh(cup)}}), 0, 1), Object(sphere(0.1)), 0.4);
  expectDistance(turn(turntable({{sphere(0.1)}}), 0, 1), Object(mesh(cube)), 0.4);
}

TEST(RobotQueries, TakeALinkMeshOfManyTriangles) {
  Surface sheet = gridSurface(40);
  for (Point& p : sheet.vertices) p = Point(0.2 * p.x() + 1, 0.2 * p.y(), -0.1 * p.squaredNorm());
  expectDistance(turn(turntable({{mesh(sheet)}}), -1, 2), Object(sphere(0.1), at({1, 0, 0.15})),
                 0.05);
}

TEST(RobotQueries, HonourUnknownSpace) {
  const auto map = std::make_shared<octomap::OcTree>(0.5);
  for (int i = 0; i < 64; ++i) {
    const auto middle = [&](int shift) { return 0.5 * (i >> shift & 3) - 0.75; };
    map->updateNode(middle(0), middle(2), middle(4), false);
  }
  const RobotMotion motion = turn(turntable({{box({0.2, 0.2, 0.2}), at({0.5, 0, 0})}}), -1, 1);
  const Object room(octree(map));
  EXPECT_EQ(closestApproach(motion, room).lower, INFINITY);
  RobotOptions options;
  options.unknown_space = UnknownSpace::kOccupied;
  expectDistance(motion, room, 1 - std::hypot(0.6, 0.1), options);
  expectDistance(motion, Object(octree(map), at({1e5, 0, 0})), 0, options);
}

TEST(RobotQueries, AreCheapWhereTheDistanceIsConstant) {
  const Object floor(box({9, 9, 1}), at({0, 0, -1.2}));
  RobotOptions options;
  options.tolerance = 1e-4;
  for (const Object& shape : linkShapes()) {
    EXPECT_LT(closestApproach(turn(turntable({shape}), 0, 6), floor, options).work, 5000U);
    EXPECT_LT(closestApproach(turn(turntable({shape}), 1, 1), floor, options).work, 100U);
  }
  // A face that turns about a post is no dearer at a fine tolerance than a corner is.
  const RobotMotion around = turn(turntable({{box({0.2, 1, 1}), at({0.5, 0, 0})}}), 0, 1);
  const Object post(cylinder(0.1, 3));
  expectDistance(around, post, 0.3);
  EXPECT_LT(closestApproach(around, post).work, 50'000U);
}

TEST(RobotQueries, AllowForPosesThatAreNotQuiteRigid) {
  const RobotMotion motion = turn(turntable({{sphere(0.25), at({1, 0, 0})}}), -1, 1);
  Pose swollen = at({2, 0, 0});
  swollen.linear() *= 1.001;
  for (const Geometry& shape : {sphere(0.5), box({1, 1, 1}), mesh(boxSurface({1, 1, 1}))}) {
    const Approach closest = closestApproach(motion, Object(shape, swollen));
    EXPECT_LE(closest.lower, 0.2495);
    EXPECT_GE(closest.upper, 0.2495);
    EXPECT_GE(closest.lower, 0.24);
  }
}

TEST(RobotQueries, NeverSayClearForWantOfBudget) {
  const RobotMotion motion = turn(turntable({{sphere(0.1), at({1, 0, 0})}}), 0, 3);
  const Object graze(sphere(0.1), at({0, 1.19999, 0}));
  RobotOptions options;
  for (options.budget = 0; options.budget < 400; options.budget += 3) {
    const RobotReport report = checkRobot(motion, graze, 0, options);
    EXPECT_NE(report.verdict, Verdict::kClear);
    EXPECT_LE(report.first.t, M_PI / 6);
    EXPECT_EQ(report.closest.lower, 0);
    EXPECT_NE(checkClearance(motion, graze, 0, options).verdict, Verdict::kClear);
  }
  options.budget = 20'000;
  const Object above(sphere(0.1), at({0, 0, 0.2}));
  const Approach spinning = closestApproach(turn(motion.robot(), 0, 1e7), above, options);
  EXPECT_EQ(spinning.status, Status::kUndecided);
  EXPECT_LT(spinning.work, 20'100U);
  EXPECT_NE(checkClearance(turn(motion.robot(), 0, 1e40), graze, 0).verdict, Verdict::kClear);
}

TEST(RobotQueries, RefuseWhatTheyCannotAnswer) {
  const RobotMotion motion = turn(turntable({{sphere(0.1)}}), 0, 1);
  const Object ball(sphere(1), at({5, 0, 0}));
  EXPECT_REFUSED(checkClearance(motion, ball, -1), invalid_argument, "margin");
  EXPECT_REFUSED(checkClearance(turn(turntable({}), 0, 1), ball, 0), invalid_argument, "no shapes");
  const Object curve(bezier({{5, 0, 0}}));
  EXPECT_REFUSED(checkClearance(motion, curve, 0), invalid_argument, "curve");
  const Object lost(sphere(1), at({NAN, 0, 0}));
  EXPECT_REFUSED(checkClearance(motion, lost, 0), invalid_argument, "pose");
  RobotOptions options;
  options.window = Interval{0, 2};
  EXPECT_REFUSED(closestApproach(motion, ball, options), invalid_argument, "window");
  options = {};
  options.tolerance = NAN;
  EXPECT_REFUSED(checkRobot(motion, ball, 0, options), invalid_argument, "tolerance");
  options = {};
  options.signed_distance = true;
  EXPECT_REFUSED(closestApproach(motion, ball, options), invalid_argument, "signed");
}

TEST(RobotQueries, ShareAMotionBetweenThreads) {
  const RobotMotion motion = turn(turntable(linkShapes()), -1, 1);
  const Object wall = worldShapes().back();
  race([&](int /*thread*/) { expectDistance(motion, wall, 0.25); });
}

}  // namespace
}  // namespace fcl_curves::test
