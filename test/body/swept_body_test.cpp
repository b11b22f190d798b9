#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <gmock/gmock.h>

#include "fcl_curves/fcl_curves.h"
#include "fcl_curves/robot/pairs.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

// 1 m by 0.5 m.
RigidBody cart() {
  return RigidBody::footprint({{0.5, 0.25}, {0.5, -0.25}, {-0.5, -0.25}, {-0.5, 0.25}}, {0, 0.3});
}

Object sweep(const RigidBody& body, const RigidMotion& motion,
             const GeometryOptions& options = {}) {
  return {std::make_shared<SweptBody>(body, motion, options)};
}

RigidMotion driving(const std::vector<Point>& points, const std::vector<double>& times = {}) {
  return RigidMotion::alongPath(makePolyline(points, times));
}

Object post(double x, double y) { return {cylinder(0, 2), at({x, y, 0})}; }

// A rod of length 1 that turns about z through these angles, one each second.
RobotMotion turningRod(const std::vector<double>& angles) {
  Link rod{
      "rod", "base", {}, {Object(capsule(0, 1), turned(M_PI / 2, Point::UnitY(), {0.5, 0, 0}))}};
  rod.joint.name = "turn";
  rod.joint.type = Joint::Type::kContinuous;
  JointTrajectory trajectory{{"turn"}, {}};
  for (const double angle : angles) {
    trajectory.points.push_back({static_cast<double>(trajectory.points.size()), {angle}});
  }
  return {Robot({{"base", "", {}, {}}, rod}), trajectory};
}

void expectBracket(const Approach& approach, double distance) {
  EXPECT_EQ(approach.status, Status::kDecided);
  EXPECT_LE(approach.lower, distance + 1e-14);
  EXPECT_GE(approach.upper, distance - 1e-14);
  EXPECT_LE(approach.upper - approach.lower, 1.001e-6);
}

template <typename Call>
void expectRefusal(const Call& call, const std::string& cause) {
  EXPECT_THAT(call, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(cause)));
}

TEST(SweptBody, FitsACorridorThatItsBallDoesNot) {
  const Object left(halfspace({0, -1, 0}, -0.3));
  const Object right(halfspace({0, 1, 0}, -0.32));
  const Approach closest =
      closestApproach(sweep(cart(), driving({{0, 0, 0}, {90, 0, 0}})), std::vector{&left, &right});
  expectBracket(closest, 0.05);
  EXPECT_EQ(closest.witness->object, &left);
  EXPECT_NEAR(closest.witness->point.y(), 0.25, 1e-6);
  EXPECT_LT(closest.work, 200U);
}

TEST(SweptBody, TurnsOnTheSpotAtACornerAndDuringAStop) {
  const Object outside = post(3 + 0.6 * std::cos(-1.5), 0.6 * std::sin(-1.5));
  const double gap = 0.6 - std::hypot(0.5, 0.25);
  const RigidMotion corner = driving({{0, 0, 0}, {3, 0, 0}, {3, 3, 0}});
  EXPECT_THAT(corner.turnTimes(), testing::ElementsAre(1));
  EXPECT_TRUE(corner.pose(1, 0.5).isApprox(turned(M_PI / 4, Point::UnitZ(), {3, 0, 0})));
  const Approach closest = closestApproach(sweep(cart(), corner), outside);
  expectBracket(closest, gap);
  EXPECT_EQ(closest.witness->t, 1);
  QueryOptions instant;
  instant.window = {1, 1};
  expectBracket(closestApproach(sweep(cart(), corner), outside, instant), gap);

  const RigidMotion stop = driving({{0, 0, 0}, {3, 0, 0}, {3, 0, 0}, {3, 3, 0}});
  EXPECT_TRUE(stop.turnTimes().empty());
  EXPECT_TRUE(stop.pose(1.5).isApprox(corner.pose(1, 0.5)));
  expectBracket(closestApproach(sweep(cart(), stop), outside), gap);
}

TEST(SweptBody, KeepsTheHeadingOfAReedsSheppPath) {
  for (const double length : {-2.0, 0.0}) {
    const auto path = makeReedsSheppPath({0, 0, 1}, 1, {{Steering::kStraight, length}});
    EXPECT_TRUE(RigidMotion::alongPath(path).pose(0).isApprox(turned(1, Point::UnitZ())));
  }
}

TEST(SweptBody, LeavesTheNotchOfAConcaveFootprintFree) {
  const RigidBody fork = RigidBody::footprint(
      {{0, -0.5}, {2, -0.5}, {2, -0.3}, {1, -0.3}, {1, 0.3}, {2, 0.3}, {2, 0.5}, {0, 0.5}});
  expectBracket(closestApproach(sweep(fork, driving({{0, 0, 0}, {1.9, 0, 0}})), post(3, 0)), 0.1);
}

TEST(SweptBody, ListsDisjointViolationsOverAllObstacles) {
  const Object a = post(2, 0);
  const Object b = post(2.5, 0);
  const Object c = post(7, 0.1);
  const Violations all = allViolations(sweep(cart(), driving({{0, 0, 0}, {10, 0, 0}}, {0, 10})),
                                       std::vector{&a, &b, &c}, 0);
  EXPECT_EQ(all.verdict, Verdict::kViolation);
  EXPECT_EQ(all.status, Status::kDecided);
  ASSERT_EQ(all.stretches.size(), 2U);
  EXPECT_NEAR(all.stretches[0].span.lower, 1.5 - 5e-6, 5e-6);
  EXPECT_NEAR(all.stretches[0].span.upper, 3 + 5e-6, 5e-6);
  EXPECT_NEAR(all.stretches[1].span.lower, 6.5 - 5e-6, 5e-6);
  EXPECT_EQ(all.stretches[1].witness->object, &c);
}

TEST(SweptBody, IsTakenByFclInEitherOrder) {
  Object moving = sweep(cart(), driving({{0, 0, 0}, {4, 0, 0}}));
  const Object ball(sphere(0.5), at({2, 1, 0.1}));
  for (const fcl::GJKSolverType solver : kSolvers) {
    EXPECT_FALSE(collides(moving, ball, solver));
    const fcl::DistanceResultd result = distanceOf(ball, moving, 1e-7, solver);
    EXPECT_NEAR(result.min_distance, 0.25 - 5e-8, 6e-8);
    EXPECT_EQ(result.o1, ball.collisionGeometry().get());
    EXPECT_NEAR(result.nearest_points[0].y(), 0.5, 1e-6);
    EXPECT_NEAR(result.nearest_points[1].y(), 0.25, 1e-6);
  }
  EXPECT_TRUE(isSeparated(ball, moving, 0.249));
  EXPECT_FALSE(isSeparated(moving, ball, 0.251));
  moving.setTransform(turned(0.2, Point::UnitZ()));
  EXPECT_TRUE(collides(ball, moving));
}

TEST(SweptBody, IsTakenByAManagerAndLeftOutOfItsOwnObstacles) {
  Object moving = sweep(cart(), driving({{0, 0, 0}, {3, 0, 0}, {3, 3, 0}}));
  Object grazed = post(3.04, -0.54);
  Object far = post(9, 9);
  fcl::DynamicAABBTreeCollisionManagerd manager;
  manager.registerObjects({&moving, &grazed, &far});
  manager.setup();
  fcl::CollisionResultd result;
  manager.collide(&result, [](Object* a, Object* b, void* found) {
    fclCollide(*a, *b, {10}, *static_cast<fcl::CollisionResultd*>(found));
    return false;
  });
  EXPECT_EQ(result.numContacts(), 1U);
  EXPECT_EQ(checkClearance(moving, manager, 0).witness.value().object, &grazed);
}

TEST(SweptBody, FollowsItsGeometryOptions) {
  const Object grid(std::make_shared<OccupancyGrid>(4, 4, 1, std::vector<std::int8_t>(16)));
  const RigidMotion inside = driving({{1, 2, 0}, {3.25, 2, 0}});
  EXPECT_EQ(closestApproach(sweep(cart(), inside), grid).lower, HUGE_VAL);
  expectBracket(closestApproach(sweep(cart(), inside, {UnknownSpace::kOccupied}), grid), 0.25);
  const Object starved = sweep(cart(), driving({{0, 0, 0}, {3, 0, 0}, {3, 3, 0}}), {{}, 1});
  EXPECT_TRUE(collides(starved, post(2, 1)));
}

TEST(SweptBody, RefusesBadInputByItsCause) {
  const auto line = makePolyline({{0, 0, 0}, {1, 0, 0}});
  expectRefusal([] { RigidBody::footprint({{0, 0}, {1, 1}, {1, 0}, {0, 1}}); }, "crosses itself");
  expectRefusal([] { RigidBody::footprint({{0, 0}, {1, 1}, {2, 2}}); }, "no area");
  expectRefusal([] { RigidBody::footprint({{0, 0}, {1, 1}, {1, 0}}, {1, 0}); }, "upper height");
  expectRefusal([] { RigidBody{halfspace({0, 0, 1}, 0)}; }, "half-space");
  expectRefusal([&] { RigidMotion::fixed(line, {0, 0, 0, 0}); }, "zero length");
  expectRefusal([&] { RigidMotion::withYaws(line, {0, 1}, {0, 0.5}); }, "must cover");
  expectRefusal([&] { RigidMotion::withYaws(line, {0, std::nan("")}); }, "yaw 1");
  expectRefusal([&] { RigidMotion::withYaws(line, {}); }, "no orientations");
  expectRefusal([] { RigidMotion::alongPath(nullptr); }, "null");
  const Object moving = sweep(cart(), RigidMotion::fixed(line));
  expectRefusal([&] { collides(moving, Object(moving)); }, "equal times");
  expectRefusal([&] { collides(Object(tube(line)), moving); }, "curve cannot be an obstacle");
  QueryOptions with_sign;
  with_sign.signed_distance = true;
  expectRefusal([&] { closestApproach(moving, post(0, 0), with_sign); }, "signed distance");
}

TEST(BodiesAtEqualTimes, CrossWithoutMeetingUnlessOneIsLate) {
  const Object east = sweep(cart(), driving({{-5, 0, 0}, {5, 0, 0}}, {0, 10}));
  const Object north = sweep(cart(), driving({{0, -3, 0}, {0, 7, 0}}, {0, 10}));
  // The corners (t - 4.5, 0.25) and (-0.25, t - 3.5) pass each other.
  expectBracket(closestApproach(Vehicle{&east}, Vehicle{&north}), 0.5 / std::sqrt(2));
  const FirstViolation late = firstViolation(Vehicle{&east}, Vehicle{&north, 2}, 0);
  EXPECT_EQ(late.verdict, Verdict::kViolation);
  EXPECT_NEAR(late.t, 4.25 - 1e-6, 1e-6);
  EXPECT_EQ(late.witness->object, &north);
  EXPECT_NEAR(*late.witness->other_t, 2.25, 2e-6);
  EXPECT_EQ(
      checkClearance(Vehicle{&east, 0, false, false}, Vehicle{&east, 11, false, false}, 0).verdict,
      Verdict::kClear);

  const Object ball(tube(makePolyline({{-5, 1, 0}, {5, 1, 0}}, {0, 10}), 0.5));
  expectBracket(closestApproach(Vehicle{&ball}, Vehicle{&east}), 0.25);
  const SwarmReport swarm = checkSwarm({{&east}, {&north}, {&ball, -5, true, false}}, 0.4);
  // The ball starts beside the cart that still waits, and is closer to it than the other cart gets.
  ASSERT_EQ(swarm.violations.size(), 2U);
  EXPECT_EQ(swarm.violations[0].second, 2U);
  EXPECT_EQ(swarm.violations[1].second, 1U);
}

TEST(BodiesAtEqualTimes, FindOneInsideTheOthersMesh) {
  const Object van = sweep(RigidBody(mesh(boxSurface({4, 4, 4}))), driving({{0, 0, 0}, {1, 0, 0}}));
  const Object load = sweep(cart(), driving({{0, 0, 0}, {1, 0, 0}}));
  EXPECT_EQ(checkClearance(Vehicle{&van}, Vehicle{&load}, 0).verdict, Verdict::kViolation);
  EXPECT_EQ(checkClearance(Vehicle{&load}, Vehicle{&van}, 0).verdict, Verdict::kViolation);
}

TEST(RobotsAtEqualTimes, TwoArmsShareSpaceAtDifferentTimes) {
  const RigidMotion opposite = RigidMotion::still(turned(M_PI, Point::UnitZ(), {1.9, 0, 0}));
  const RobotMotion first = turningRod({-1, 1});
  const RobotMotion waits = turningRod({-1, -1, 1}).withRoot(opposite);
  EXPECT_EQ(checkClearance(first, waits, 0.1).verdict, Verdict::kClear);
  const RobotMotion mirrors = turningRod({1, -1}).withRoot(opposite);
  const RobotViolations all = allViolations(first, mirrors, 0);
  ASSERT_EQ(all.stretches.size(), 1U);
  EXPECT_NEAR(all.stretches[0].span.lower, (1 - std::acos(0.95)) / 2, 1e-5);
  EXPECT_EQ(all.stretches[0].other_link, "rod");
  RobotOptions options;
  options.allowed.allow("rod", "rod");
  EXPECT_EQ(firstViolation(first, mirrors, 0, options).verdict, Verdict::kClear);

  const SweptBody passing(cart(), driving({{1.5, -2, 0}, {1.5, 2, 0}}));
  const RobotResult<Approach> closest = closestApproach(first, passing.asRobotMotion());
  expectBracket(closest, 0.25);
  EXPECT_EQ(closest.other_link, "body");
}

TEST(MovingRoot, CarriesTheArmAndWaitsOutsideItsTimes) {
  const RobotMotion motion = turningRod({0, 1}).withRoot(
      RigidMotion::withYaws(makePolyline({{0, 0, 0}, {2, 0, 0}}, {0.5, 3}), {0, 1}, {0.5, 3}));
  EXPECT_EQ(motion.domain().upper, 3);
  EXPECT_TRUE(motion.linkPose("rod", 0.25).isApprox(turned(0.25, Point::UnitZ())));
  EXPECT_TRUE(motion.linkPose("rod", 3).isApprox(turned(2, Point::UnitZ(), {2, 0, 0})));
  // The tip is highest when the two angles add up to a quarter turn.
  const Object wall(halfspace({0, -1, 0}, -1.5));
  const Approach closest = closestApproach(motion, wall);
  expectBracket(closest, 0.5);
  EXPECT_NEAR(closest.witness->t, 0.5 + 2.5 * (M_PI / 2 - 1), 0.01);
  expectBracket(closestApproach(Object(tube(motion.linkPoint("rod", {1, 0, 0}))), wall), 0.5);

  // Only the root's motion brings the rod to this post.
  const Object stake = post(1.7, 0.5);
  EXPECT_EQ(checkClearance(motion, World(stake), 0).verdict, Verdict::kViolation);
  EXPECT_EQ(checkRobot(turningRod({0, 0}).withRoot(RigidMotion::still(at({1.5, 0.5, 0}))), stake, 0)
                .verdict,
            Verdict::kViolation);
}

}  // namespace
}  // namespace fcl_curves::test
