// Padding, the margin between links, and the lists by link, on robots with answers in closed form.

#include <gmock/gmock.h>

#include "fcl_curves/robot/queries.h"
#include "motion/robot_data.h"
#include "robot/random_robots.h"

namespace fcl_curves::test {
namespace {

const std::vector<const Object*> kNoObstacles;

// Two balls of radius 0.1 on the unit circle, which "a_joint" and "b_joint" turn.
Robot twoBalls(std::vector<Object> padded_a = {}) {
  const Object ball(sphere(0.1), at({1, 0, 0}));
  Link a = makeLink("a", "base", Joint::Type::kRevolute, Pose::Identity(), {ball});
  a.padded_shapes = std::move(padded_a);
  return Robot({Link{"base", "", {}, {}}, a,
                makeLink("b", "base", Joint::Type::kRevolute, Pose::Identity(), {ball})});
}

Object postAt(double angle) { return {sphere(0.1), at({std::cos(angle), std::sin(angle), 0})}; }

double gapAt(double angle) { return 2 * std::sin(angle / 2) - 0.2; }

TEST(RobotOptions, PaddedShapesMeetTheWorldAndBareOnesTheLinks) {
  const RobotMotion motion(twoBalls({{sphere(0.3), at({1, 0, 0})}}),
                           JointState{{"a_joint", 0}, {"b_joint", 0.3}});
  EXPECT_NEAR(closestApproach(motion, kNoObstacles).upper, gapAt(0.3), 1e-6);
  RobotOptions world_only;
  world_only.self_collision = false;
  EXPECT_NEAR(closestApproach(motion, postAt(-0.5), world_only).upper, gapAt(0.5) - 0.2, 1e-6);
}

TEST(RobotOptions, LinksMayHaveAMarginOfTheirOwn) {
  const RobotMotion motion(twoBalls(), {{"a_joint", "b_joint"}, {{0, {0, 2}}, {1, {0.1, 0.6}}}});
  const Object post = postAt(-1);
  RobotOptions options;
  for (const double margin : {0.0, gapAt(1) - 1e-5, gapAt(1) + 1e-5}) {
    for (const double self_margin : {0.0, gapAt(0.5) - 1e-5, gapAt(0.5) + 1e-5}) {
      options.self_margin = self_margin;
      const bool is_clear = margin < gapAt(1) && self_margin < gapAt(0.5);
      const Verdict expected = is_clear ? Verdict::kClear : Verdict::kViolation;
      EXPECT_EQ(checkClearance(motion, post, margin, options).verdict, expected);
      EXPECT_EQ(allViolations(motion, post, margin, options).verdict, expected);
      const RobotReport report = checkRobot(motion, post, margin, options);
      EXPECT_EQ(report.verdict, expected);
      EXPECT_NEAR(report.closest.lower, gapAt(0.5), 1e-6);
    }
  }
  options.self_margin = -1;
  EXPECT_REFUSED(checkClearance(motion, post, 0, options), std::invalid_argument, "between links");
}

TEST(RobotViolations, AreListedByPairWithTheirTimes) {
  // "a" goes out to 3 rad and back, past a post at 1 rad and past "b" at 2 rad.
  const RobotMotion motion(twoBalls(),
                           {{"a_joint", "b_joint"}, {{0, {0, 2}}, {3, {3, 2}}, {6, {0, 2}}}});
  const Object post = postAt(1);
  const RobotViolations all = allViolations(motion, post, 0);
  EXPECT_EQ(all.verdict, Verdict::kViolation);
  EXPECT_EQ(all.status, Status::kDecided);
  ASSERT_EQ(all.stretches.size(), 4U);
  const double half = 2 * std::asin(0.1);
  const std::array<double, 4> middles{1, 2, 4, 5};
  for (std::size_t i = 0; i < 4; ++i) {
    const auto& stretch = all.stretches[i];
    EXPECT_THAT(middles[i] - stretch.span.lower,
                testing::AllOf(testing::Ge(half), testing::Le(half + 1e-5)));
    EXPECT_THAT(stretch.span.upper - middles[i],
                testing::AllOf(testing::Ge(half), testing::Le(half + 1e-5)));
    EXPECT_EQ(stretch.witness.value().object, i % 3 == 0 ? &post : nullptr);
    EXPECT_EQ(stretch.link + stretch.other_link, i % 3 == 0 ? "a" : "ba");
  }

  RobotOptions options;
  for (options.budget = 0; options.budget < 20'000; options.budget += 1 + options.budget / 4) {
    const RobotViolations some = allViolations(motion, post, 0, options);
    for (const double t : middles) {
      EXPECT_TRUE(std::any_of(some.stretches.begin(), some.stretches.end(), [&](const auto& s) {
        return s.span.lower <= t - half && t + half <= s.span.upper;
      })) << options.budget;
    }
  }
}

TEST(RobotViolations, LastWhileSomethingIsInsideALink) {
  const Robot robot = turntable({{mesh(boxSurface({1, 1, 1})), at({2, 0, 0})}});
  const RobotViolations all =
      allViolations(turn(robot, -1, 1), Object(sphere(0.01), at({2, 0, 0})), 0);
  ASSERT_EQ(all.stretches.size(), 1U);
  EXPECT_NEAR(all.stretches[0].span.width(), std::asin(0.51 / 2), 1e-5);
}

TEST(RobotClearances, AreGivenForEachLink) {
  const RobotMotion motion(twoBalls(), {{"a_joint", "b_joint"}, {{0, {0, 2}}, {1, {1, 2}}}});
  const Object post = postAt(-0.5);
  const auto links = closestApproachByLink(motion, post);
  ASSERT_EQ(links.size(), 2U);
  EXPECT_EQ(links[0].link + links[0].other_link, "a");
  EXPECT_NEAR(links[0].lower, gapAt(0.5), 1e-6);
  EXPECT_EQ(links[1].link + links[1].other_link, "ba");
  EXPECT_NEAR(links[1].lower, gapAt(1), 1e-6);
  const auto alone = closestApproachByLink(motion, kNoObstacles);
  EXPECT_EQ(alone.at(0).link + alone[0].other_link, "ab");
  EXPECT_NEAR((alone[0].witness.value().point - postAt(1).getTranslation()).norm(), 0.1, 1e-3);
}

TEST(RobotModel, SharesItsPreparedShapesWithARobotThatHoldsSomething) {
  const Robot robot = turntable({{mesh(boxSurface({1, 1, 1}))}});
  const Robot holding = robot.withAttached("cup", "arm", {{sphere(0.1), at({2, 0, 0})}});
  EXPECT_EQ(detail::RobotData::of(holding).shapes.at(0).model,
            detail::RobotData::of(robot).shapes.at(0).model);
  EXPECT_NEAR(closestApproach(turn(holding, 0, 1), kNoObstacles).upper, 1.4, 1e-6);
}

// CMakeLists.txt runs this under a memory cap too.
TEST(LimitsOfRobots, AThousandJointsAreCheckedAgainstThemselves) {
  std::vector<Link> links{Link{"0", "", {}, {}}};
  JointTrajectory trajectory{{}, {{0, {}}, {1, {}}}};
  for (int i = 1; i < 1000; ++i) {
    links.push_back(makeLink(std::to_string(i), links.back().name, Joint::Type::kRevolute,
                             at({0.1, 0, 0}), {{sphere(0.01)}}));
    trajectory.joint_names.push_back(links.back().joint.name);
    trajectory.points[0].positions.push_back(0);
    trajectory.points[1].positions.push_back(1e-5);
  }
  EXPECT_EQ(checkClearance({Robot(links), trajectory}, kNoObstacles, 0).verdict, Verdict::kClear);
}

}  // namespace
}  // namespace fcl_curves::test
