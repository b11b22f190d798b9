// The first pass for bodies and for robots on a moving base, held against the exact search.
// FCL_CURVES_BODY_CASES sets the number of cases.

#include <cstdlib>

#include <gtest/gtest.h>

#include "body/known_bodies.h"
#include "fcl_curves/robot/queries.h"
#include "robot/random_robots.h"
#include "search/lane_primitives.h"
#include "search/lane_samplers.h"

namespace fcl_curves::test {
namespace {

// A planner's edge: about as long as the body, with every rule for the orientation.
RigidMotion drawEdge(unsigned seed, Dice& dice) {
  const double start = seed % 5 == 0 ? 1.7e9 : 0;
  const auto path = [&] {
    const std::vector<double> knots{0, 0, 0, 0, 1, 2, 2, 2, 2};
    std::vector<double> times = knots;
    for (double& t : times) t += start;
    std::vector<Point> points = dice.points(5, 0.2);
    for (int i = 0; i < 5; ++i) points[i].x() += 0.3 * i - 0.6;
    return std::make_shared<BSpline>(3, points, times);
  };
  const auto anyTurn = [&] { return Eigen::Quaterniond(dice.pose(0).linear()); };
  switch (seed % 6) {
    case 0:
      return RigidMotion::alongPath(makeReedsSheppPath({0, 0, dice.in(-3, 3)}, 0.5,
                                                       {{Steering::kLeft, dice.in(-0.7, 0.7)},
                                                        {Steering::kStraight, dice.in(-1, 1)},
                                                        {Steering::kRight, dice.in(-0.7, 0.7)}}));
    case 1:
      return RigidMotion::alongPath(makePolyline(dice.points(3, 0.6)));
    case 2:
      return RigidMotion::alongPath(path());
    case 3:
      return RigidMotion::withQuaternions(path(), {anyTurn(), anyTurn(), anyTurn()},
                                          {start, start + 0.7, start + 2});
    case 4:
      return RigidMotion::withYawCurve(std::make_shared<Bezier>(dice.points(3, 0.6)),
                                       std::make_shared<Bezier>(dice.points(4, 1.5)));
    default:
      return RigidMotion::fixed(path(), anyTurn());
  }
}

// One obstacle of any kind, from 1 mm to 30 cm beyond some pose of the motion, and one far away.
World drawWorld(unsigned seed, Dice& dice, const Point& beside, const Point& n) {
  const int kind = static_cast<int>(seed % kBlockerKindCount);
  const Point away = kind == 0 ? Point(n.x(), n.y(), 0).normalized() : n;
  const Point q = beside + std::pow(10, dice.in(-3, -0.5)) * away;
  return World(std::vector{std::make_shared<Object>(sphere(1), at(q + Point(0, 0, 50))),
                           std::make_shared<Object>(drawBlocker(kind, dice, q, away))});
}

unsigned caseCount() {
  const char* const text = std::getenv("FCL_CURVES_BODY_CASES");
  return text != nullptr ? std::stoul(text) : 462;
}

// A margin just above the distance of a witness is violated by construction. Returns whether the
// pass took a part in proving a smaller one.
template <typename Subject, typename Options>
bool expectSameVerdicts(const Subject& subject, const World& world, Options options, Dice& dice) {
  options.tolerance = 1e-9;
  Options exact = options;
  exact.shortcuts = false;
  const auto closest = closestApproach(subject, world, exact);
  const double margin = closest.upper + std::pow(10, dice.in(-9, -2));
  EXPECT_NE(checkClearance(subject, world, margin, options).verdict, Verdict::kClear);
  const auto first = firstViolation(subject, world, margin, options);
  EXPECT_NE(first.verdict, Verdict::kClear);
  exact.tolerance = 0;
  EXPECT_LE(first.t,
            firstViolation(subject, world, margin - 1e-8 > 0 ? margin - 1e-8 : 0, exact).t + 1e-6);
  if (closest.status != Status::kDecided || closest.lower < 1e-4) return false;
  const auto clear = checkClearance(subject, world, closest.lower / 2, options);
  EXPECT_EQ(clear.verdict, Verdict::kClear);
  return clear.work != checkClearance(subject, world, closest.lower / 2, exact).work;
}

TEST(FirstPass, BodiesKeepTheVerdictsOfTheExactSearch) {
  unsigned served = 0;
  for (unsigned seed = 0; seed < caseCount() && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice{std::mt19937_64(seed)};
    const RigidMotion motion = drawEdge(seed, dice);
    const KnownBody body = drawBody(static_cast<int>(seed % kBodyKindCount), dice);
    const Pose X_WM = upright(dice.point(seed % 4 == 0 ? 1e5 : 1), dice.in(-3, 3));
    const Point n = dice.direction();
    Point farthest = extremeAt(body, motion.pose(motion.domain().lower), n);
    for (int i = 1; i <= 16; ++i) {
      const Point p =
          extremeAt(body, motion.pose(motion.domain().lower + motion.domain().width() * i / 16), n);
      if (p.dot(n) > farthest.dot(n)) farthest = p;
    }
    const World world = drawWorld(seed, dice, X_WM * farthest, X_WM.linear() * n);
    const Object swept(std::make_shared<SweptBody>(body.body, motion), X_WM);
    served += expectSameVerdicts(swept, world, QueryOptions(), dice) ? 1 : 0;
  }
  EXPECT_GT(served, caseCount() / 3);
}

TEST(FirstPass, RobotsOnAMovingBaseKeepThemToo) {
  unsigned served = 0;
  for (unsigned seed = 0; seed < caseCount() / 2 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice{std::mt19937_64(seed)};
    RandomRobots random(seed);
    const Robot robot = random.robot(4, 0.15);
    const RigidMotion root = drawEdge(seed, dice);
    JointTrajectory joints = random.trajectory(robot, 2, 0.3);
    for (auto& point : joints.points) point.time = root.domain().lower + point.time / 3;
    const RobotMotion motion = RobotMotion(robot, joints).withRoot(root);
    RobotOptions options;
    options.self_collision = seed % 4 == 0;
    for (const Link& link : robot.links()) options.allowed.allow(link.name, link.parent);
    const Point n = dice.direction();
    const World world = drawWorld(
        seed, dice, motion.linkPose("link3", motion.domain().middle()).translation() + 0.7 * n, n);
    served += expectSameVerdicts(motion, world, options, dice) ? 1 : 0;
  }
  EXPECT_GT(served, caseCount() / 8);
}

Point laneOf(const detail::Floats3& v, int lane) {
  return {v.x.lanes[lane], v.y.lanes[lane], v.z.lanes[lane]};
}

TEST(FirstPass, TheLanesHoldTheRootsMotion) {
  const RigidBody body(sphere(1));
  unsigned looks = 0;
  for (unsigned seed = 0; seed < caseCount(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice{std::mt19937_64(seed)};
    const SweptBody swept(body, drawEdge(seed, dice));
    const Pose X_WM = dice.pose(100);
    const detail::Forest forest(detail::Tree(swept.asRobotMotion(), X_WM));
    const detail::LaneRobot& robot = detail::LaneRobot::of(forest.first().robot);
    const Interval domain = swept.motion().domain();
    const double from = domain.lower + dice.in(0, 0.5) * domain.width();
    const Interval span{from, from + dice.in(0, 0.5) * domain.width()};
    detail::LaneJoints joints;
    if (!detail::RootSampler(forest, robot, {span.lower}, {span.upper}).sample(robot, span, joints))
      continue;
    ++looks;
    const detail::LaneBodies bodies(robot, joints, 0);
    const Eigen::Vector3f p_B = (dice.in(0, 1) * dice.direction()).cast<float>();
    const detail::Floats3 p = bodies[0].placed(p_B);
    const detail::Floats3 v = detail::Twist{bodies[0].spin, bodies[0].drift}.at(p);
    const detail::Floats deviation =
        bodies[0].deviation + p_B.norm() * bodies[0].deviationPerLength() + bodies.error();
    for (int lane = 0; lane < detail::kFloatLanes; ++lane) {
      const Interval time = detail::laneSpan(span, lane);
      for (const double s : {-1, 1}) {
        const Point exact =
            X_WM * swept.motion().pose(s < 0 ? time.lower : time.upper) * p_B.cast<double>();
        const Point modelled = joints.root.origin + laneOf(p, lane) + s * laneOf(v, lane);
        ASSERT_LE((exact - modelled).norm(), deviation.lanes[lane]) << "lane " << lane;
      }
    }
  }
  EXPECT_GT(looks, caseCount() / 2);
}

TEST(FirstPass, ATriangleKeepsItsSupport) {
  for (unsigned seed = 0; seed < caseCount(); ++seed) {
    Dice dice{std::mt19937_64(seed)};
    const std::vector<Point> corners = dice.points(3, 1);
    const Object object(mesh({corners, {{0, 1, 2}}}), dice.pose(1));
    const detail::WorldSnapshot world(std::vector{&object});
    const auto all = [](const detail::WorldObject&) {
      return std::pair<detail::LinkSet, detail::LinkSet>(1, 1);
    };
    const detail::LaneWorld lanes(
        world, {{}, {Point::Zero(), 10}, 1, all, detail::LaneWorld::Trees::kOpen});
    const detail::LaneWorld::Primitive& triangle = lanes.primitives().at(0);
    ASSERT_TRUE(triangle.is_triangle);
    const Eigen::Vector3f n = dice.direction().cast<float>();
    double support = -HUGE_VAL;
    for (const Point& corner : corners) {
      support = std::max(support, n.cast<double>().dot(object.getTransform() * corner));
    }
    detail::Floats top;
    const Point highest = laneOf(
        detail::highestCorner<detail::BaselineFloats>(triangle, detail::inAllLanes(n), top), 0);
    ASSERT_NEAR(top.lanes[0], support, triangle.outer_pad) << seed;
    ASSERT_NEAR(n.cast<double>().dot(highest), support, triangle.outer_pad) << seed;
  }
}

// A grid is kept as lanes with the first query. Each later one must see the world as it is then.
TEST(FirstPass, FollowsAMapThatMovesOrMayBeTouched) {
  const auto grid = std::make_shared<OccupancyGrid>(2, 1, 1, std::vector<std::int8_t>{100, -1});
  Object map(grid, at({0, 2, 0}));
  const Object drive(std::make_shared<SweptBody>(
      RigidBody(box({0.5, 0.5, 0.5})),
      RigidMotion::alongPath(makePolyline({{1.5, 0, 0}, {1.5, 2.5, 0}}))));
  World world(map);
  EXPECT_EQ(checkClearance(drive, world, 0).verdict, Verdict::kClear);
  QueryOptions cautious;
  cautious.unknown_space = UnknownSpace::kOccupied;
  EXPECT_EQ(checkClearance(drive, world, 0, cautious).verdict, Verdict::kViolation);

  const World before = world;
  map.setTranslation({1, 2, 0});
  world.update(map);
  const Clearance hit = checkClearance(drive, world, 0);
  ASSERT_EQ(hit.verdict, Verdict::kViolation);
  EXPECT_EQ(hit.witness->object, &map);
  EXPECT_EQ(checkClearance(drive, before, 0).verdict, Verdict::kClear);
  const World lenient(Obstacles(map, [](const Object&, const Object&) { return true; }));
  EXPECT_EQ(checkClearance(drive, lenient, 0).verdict, Verdict::kClear);
}

TEST(FirstPass, IsNotBlindedByAWildVertex) {
  const Object drive(std::make_shared<SweptBody>(
      RigidBody(box({0.5, 0.5, 0.5})),
      RigidMotion::alongPath(makePolyline({{0, 0, 0.1}, {1, 0, 0.1}}))));
  for (const double wild : {std::nan(""), HUGE_VAL, 1e45, 1e9}) {
    for (const fcl::NODE_TYPE volume : kVolumeTypes) {
      Surface floor = gridSurface(4);
      floor.vertices[0].x() = wild;
      try {
        const World world(Object(mesh(floor, volume)));
        EXPECT_NE(checkClearance(drive, world, 0).verdict, Verdict::kClear)
            << wild << " " << volume;
      } catch (const std::invalid_argument&) {
        EXPECT_FALSE(std::isfinite(wild)) << volume;
      }
    }
  }
}

// Only the part of a map near its origin is kept.
TEST(FirstPass, SeesTheFarEndOfALongMap) {
  std::vector<std::int8_t> cells(1000);
  cells[900] = 100;
  const World world(Object(std::make_shared<OccupancyGrid>(1000, 1, 1, cells)));
  const auto verdictAt = [&](double x, double z) {
    const Object drive(
        std::make_shared<SweptBody>(RigidBody(box({0.5, 0.5, 0.5})),
                                    RigidMotion::alongPath(makePolyline({{x, -1, z}, {x, 2, z}}))));
    return checkClearance(drive, world, 0).verdict;
  };
  EXPECT_EQ(verdictAt(10.5, 0), Verdict::kClear);
  EXPECT_EQ(verdictAt(900.5, 0), Verdict::kViolation);
  EXPECT_EQ(verdictAt(900.5, 1e5), Verdict::kViolation);
}

}  // namespace
}  // namespace fcl_curves::test
