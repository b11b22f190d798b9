#include <gmock/gmock.h>
#include <urdf_parser/urdf_parser.h>
#include <kdl/tree.hpp>
#include <kdl/treefksolverpos_recursive.hpp>

#include "fcl_curves/queries.h"
#include "fcl_curves/robot.h"
#include "robot/random_robots.h"
#include "robot/sampled_robot.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

using std::invalid_argument;
using Type = Joint::Type;

KDL::Vector toKdl(const Point& p) { return {p.x(), p.y(), p.z()}; }

void addSegment(KDL::Tree& tree, const Link& link, const KDL::Frame& origin) {
  const Joint& joint = link.joint;
  const KDL::Joint moving(
      joint.name, origin.p, origin.M * toKdl(joint.axis.normalized()),
      joint.type == Type::kPrismatic ? KDL::Joint::TransAxis : KDL::Joint::RotAxis);
  const KDL::Joint fixed(joint.name, KDL::Joint::None);
  ASSERT_TRUE(tree.addSegment(
      KDL::Segment(link.name, joint.type == Type::kFixed ? fixed : moving, origin), link.parent));
}

void expectPosesOf(const KDL::Tree& built, const RobotMotion& motion, const JointState& state,
                   double t) {
  // The solver works on a copy of the tree, and a copy numbers its joints anew, depth first.
  KDL::Tree tree;
  tree = built;
  const std::vector<Link>& links = motion.robot().links();
  const std::vector<double> positions = positionsOf(motion.robot(), state);
  KDL::JntArray q(tree.getNrOfJoints());
  for (std::size_t i = 1; i < links.size(); ++i) {
    if (links[i].joint.type == Type::kFixed) continue;
    q(GetTreeElementQNr(tree.getSegment(links[i].name)->second)) = positions[i];
  }
  KDL::TreeFkSolverPos_recursive solver(tree);
  for (const Link& link : links) {
    KDL::Frame expected;
    ASSERT_GE(solver.JntToCart(q, expected, link.name), 0);
    const Pose pose = motion.linkPose(link.name, t);
    for (int entry = 0; entry < 12; ++entry) {
      ASSERT_NEAR(pose(entry / 4, entry % 4), expected(entry / 4, entry % 4), 1e-12) << link.name;
    }
  }
}

TEST(Kinematics, AgreesWithKdlOnRandomTrees) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    RandomRobots random(seed);
    const Robot robot = random.robot(9, 0);
    KDL::Tree tree("link0");
    for (std::size_t i = 1; i < robot.links().size(); ++i) {
      const Pose& origin = robot.links()[i].joint.origin;
      const auto column = [&](int k) { return toKdl(origin.matrix().col(k).head<3>()); };
      addSegment(tree, robot.links()[i], {{column(0), column(1), column(2)}, column(3)});
    }
    const JointTrajectory trajectory = random.trajectory(robot, 6, 3);
    const RobotMotion motion(robot, trajectory);
    for (int i = 0; i < 10; ++i) {
      const double t = random.number(motion.domain().lower, motion.domain().upper);
      expectPosesOf(tree, motion, interpolate(trajectory, {}, t), t);
    }
  }
}

// Here KDL's origins come from the file, by way of urdfdom alone.
TEST(Kinematics, AgreesWithKdlOnPandaAndUr5) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name : {"panda/panda_spherized.urdf", "ur5/ur5_spherized.urdf",
                           "moveit_resources_panda_description/urdf/panda.urdf"}) {
    const std::string file = sharedPath("data/robots/") + name;
    const Robot robot = io::readUrdf(file);
    const auto model = urdf::parseURDFFile(file);
    ASSERT_EQ(robot.links().size(), model->links_.size());
    KDL::Tree tree(model->getRoot()->name);
    for (std::size_t i = 1; i < robot.links().size(); ++i) {
      const urdf::Joint& joint = *model->getLink(robot.links()[i].name)->parent_joint;
      const auto& [p, r] = joint.parent_to_joint_origin_transform;
      Link link = robot.links()[i];
      link.joint.axis = Point(joint.axis.x, joint.axis.y, joint.axis.z);
      addSegment(tree, link, {KDL::Rotation::Quaternion(r.x, r.y, r.z, r.w), {p.x, p.y, p.z}});
    }
    RandomRobots random(1);
    for (int i = 0; i < 50; ++i) {
      JointState state = robot.defaultState();
      for (auto& entry : state) entry.second = random.number(-3, 3);
      expectPosesOf(tree, RobotMotion(robot, state), state, 0);
    }
  }
}

TEST(RobotMotion, InterpolatesAsTheControllerDoes) {
  const Robot robot = turntable({});
  const auto quarter = [&](const JointTrajectory::Point& a, const JointTrajectory::Point& b) {
    return RobotMotion(robot, {{"arm_joint"}, {a, b}}).state(1.5).at("arm_joint");
  };
  // t - 1, its cube and its fifth power, on [1, 3].
  EXPECT_DOUBLE_EQ(quarter({1, {0}}, {3, {2}}), 0.5);
  EXPECT_DOUBLE_EQ(quarter({1, {0}, {0}}, {3, {8}, {12}}), 0.125);
  EXPECT_DOUBLE_EQ(quarter({1, {0}, {0}, {0}}, {3, {32}, {80}, {160}}), 0.03125);
  // A derivative counts only if both ends have it.
  EXPECT_DOUBLE_EQ(quarter({1, {0}, {7}}, {3, {2}}), 0.5);
  EXPECT_DOUBLE_EQ(quarter({1, {0}, {0}, {9}}, {3, {8}, {12}}), 0.125);
  // A continuous joint does not take the short way round.
  EXPECT_DOUBLE_EQ(quarter({1, {-3}}, {3, {3}}), -1.5);
}

TEST(LinkPoint, StaysWithinItsEnclosure) {
  double tightest = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    RandomRobots random(seed);
    const Robot robot = random.robot(2 + random.below(7), 0);
    const int points = 2 + random.below(8);
    const RobotMotion motion(robot, random.trajectory(robot, points, seed % 2 == 0 ? 0.2 : 3));
    const auto curve = motion.linkPoint(robot.links().back().name, random.point(0.5));
    const Interval domain = curve->domain();
    for (const double share : {1.0, 0.5, 0.2, 0.05, 1e-2, 1e-4, 1e-9}) {
      const double width = share * domain.width();
      const double a = domain.lower + random.number(0, 1 - share) * domain.width();
      const Enclosure arc = curve->enclose({a, a + width});
      double length = 0;
      Point previous = curve->point(a);
      for (int i = 1; i <= 32; ++i) {
        const double t = a + width * i / 32;
        const double s = std::min((t - a) / ((a + width) - a), 1.0);
        const Point point = curve->point(t);
        const double off = (point - (1 - s) * arc.start - s * arc.end).norm();
        const double bound = std::sqrt(s * (1 - s) * arc.spread(0, 0)) + arc.error + arc.slack;
        ASSERT_LE(off, bound) << share;
        tightest = std::max(tightest, off / bound);
        length += (point - std::exchange(previous, point)).norm();
      }
      ASSERT_LE(length, curve->arcLengthBound({a, a + width}) + 64 * arc.error) << share;
    }
  }
  EXPECT_GT(tightest, 0.999);
}

// The largest second derivative that two parallel joints can give: (2 w)^2 r, with both pairs.
TEST(LinkPoint, BoundIsAttainedByJointsThatAddUp) {
  const Robot robot({Link{"base", "", {}, {}},
                     makeLink("a", "base", Type::kRevolute, Pose::Identity()),
                     makeLink("b", "a", Type::kRevolute, Pose::Identity())});
  const RobotMotion motion(robot, {{"a_joint", "b_joint"}, {{0, {0, 0}}, {1, {1e-3, 1e-3}}}});
  const Enclosure arc = motion.linkPoint("b", {2, 0, 0})->enclose({0, 1});
  const double sagitta = 2 * (1 - std::cos(1e-3));
  EXPECT_GE(0.5 * std::sqrt(arc.spread(0, 0)), sagitta);
  EXPECT_LE(0.5 * std::sqrt(arc.spread(0, 0)) + arc.slack, 1.001 * sagitta);
}

TEST(LinkPoint, ReachCoversAPointThatIsOnTheAxisAtBothEnds) {
  // It spirals from pole to pole of the unit sphere, at 100 sin(pi t) around the axis.
  Link tilt = makeLink("tilt", "spin", Type::kRevolute, Pose::Identity());
  tilt.joint.axis = Point::UnitY();
  const Robot robot({Link{"base", "", {}, {}},
                     makeLink("spin", "base", Type::kRevolute, Pose::Identity()), tilt});
  const RobotMotion motion(robot, {{"spin_joint", "tilt_joint"}, {{0, {0, 0}}, {1, {100, M_PI}}}});
  EXPECT_GE(motion.linkPoint("tilt", {0, 0, 1})->arcLengthBound({0, 1}), 200 / M_PI);
}

TEST(LinkPoint, ErrorCoversTheRoundingOfLargeAngles) {
  for (const double angle : {1.0, 1e3, 1e8}) {
    const RobotMotion motion(turntable({}), {{"arm_joint"}, {{1e9, {angle}}, {1e9 + 3, {-angle}}}});
    const auto curve = motion.linkPoint("arm", {1, 0, 0});
    for (int i = 0; i < 100; ++i) {
      const double t = 1e9 + 0.03 * i;
      const long double q = angle * (1 - 2 * (t - 1e9L) / 3);
      const Enclosure arc = curve->enclose({t, t});
      EXPECT_LE(std::hypot(arc.start.x() - std::cos(q), arc.start.y() - std::sin(q)), arc.error);
      EXPECT_LT(arc.error, 1e-12 * angle);
    }
  }
}

TEST(LinkPoint, DerivativeMatchesDifferences) {
  for (unsigned seed = 0; seed < 50; ++seed) {
    RandomRobots random(seed);
    const Robot robot = random.robot(7, 0);
    const RobotMotion motion(robot, random.trajectory(robot, 2, 1));
    const auto curve = motion.linkPoint("link6", random.point(0.5));
    const double t = motion.domain().middle();
    const Point expected = (curve->point(t + 1e-6) - curve->point(t - 1e-6)) / 2e-6;
    EXPECT_LT((curve->derivative(t) - expected).norm(), 1e-6 * (1 + expected.norm())) << seed;
  }
}

TEST(LinkPoint, MakesACollisionSphereACurveGeometry) {
  const Object ball(tube(turn(turntable({}), -1, 2).linkPoint("arm", {1, 0, 0}), 0.1));
  const Object post(sphere(0.2), at({1.5, 0, 0}));
  EXPECT_NEAR(distanceOf(ball, post).min_distance, 0.2, 1e-8);
  EXPECT_TRUE(collides(ball, Object(sphere(0.41), at({1.5, 0, 0}))));
}

TEST(RobotMotion, TakesOtherJointsFromTheStateAndFollowsMimics) {
  Link follower = makeLink("c", "base", Type::kPrismatic, Pose::Identity());
  follower.joint.mimic = {"b_joint", -2, 0.5};
  const Robot robot({Link{"base", "", {}, {}},
                     makeLink("a", "base", Type::kPrismatic, Pose::Identity()),
                     makeLink("b", "base", Type::kPrismatic, Pose::Identity()), follower,
                     makeLink("d", "base", Type::kFixed, Pose::Identity())});
  EXPECT_THAT(robot.jointNames(), testing::ElementsAre("a_joint", "b_joint"));
  JointTrajectory both{{"c_joint", "b_joint"}, {{0, {0.5, 0}}, {1, {-1.5, 1}}}};
  const RobotMotion motion(robot, both, {{"a_joint", 3}, {"b_joint", 9}, {"d_joint", 9}});
  EXPECT_DOUBLE_EQ(motion.linkPose("a", 0.5).translation().z(), 3);
  EXPECT_DOUBLE_EQ(motion.linkPose("c", 0.5).translation().z(), -0.5);

  EXPECT_REFUSED(RobotMotion(robot, both), invalid_argument, "'a_joint' is in neither");
  both.points[1].positions[0] = 1;
  EXPECT_REFUSED(RobotMotion(robot, both, robot.defaultState()), invalid_argument,
                 "'c_joint' mimics 'b_joint'");
  both.joint_names[0] = "d_joint";
  EXPECT_REFUSED(RobotMotion(robot, both), invalid_argument, "'d_joint', which is fixed");
  both.joint_names[0] = "b_joint";
  EXPECT_REFUSED(RobotMotion(robot, both), invalid_argument, "'b_joint' twice");
}

TEST(RobotMotion, NamesTheCauseOfBadInput) {
  const Robot robot = turntable({});
  const auto refuses = [&](const std::vector<JointTrajectory::Point>& points, const char* cause) {
    const JointTrajectory trajectory{{"arm_joint"}, points};
    EXPECT_REFUSED(RobotMotion(robot, trajectory), invalid_argument, cause);
  };
  refuses({}, "no points");
  refuses({{1, {0}}, {0.5, {0}}}, "out of order: point 1 is at 0.5 s");
  refuses({{1, {0}}, {1, {0}}}, "out of order");
  refuses({{NAN, {0}}}, "the time of point 0");
  refuses({{0, {0, 1}}}, "2 positions for 1 joints");
  refuses({{0, {0}, {NAN}}}, "'arm_joint' in the velocities of point 0");
  refuses({{0, {0}, {}, {1}}}, "accelerations but no velocities");
  refuses({{0, {0}, {1e40}}, {1e40, {0}, {0}}}, "swings beyond");
  const JointTrajectory unknown{{"elbow"}, {{0, {0}}}};
  EXPECT_REFUSED(RobotMotion(robot, unknown), invalid_argument, "no joint 'elbow'");
  const JointState state{{"arm_joint", 0}, {"wrist", 0}};
  EXPECT_REFUSED(RobotMotion(robot, state), invalid_argument, "no joint 'wrist'");
  EXPECT_REFUSED(turn(robot, 0, 1).linkPose("hand", 0), invalid_argument, "no link 'hand'");
  EXPECT_THROW(turn(robot, 0, 1).state(1.1), std::out_of_range);
}

TEST(Robot, NamesTheCauseOfBadInput) {
  const auto refuses = [](const std::function<void(Link&)>& spoil, const char* cause) {
    std::vector<Link> links = turntable({}).links();
    spoil(links[1]);
    EXPECT_REFUSED(Robot{links}, invalid_argument, cause);
  };
  refuses([](Link& link) { link.name = "base"; }, "two links are named 'base'");
  refuses([](Link& link) { link.parent = "arm"; }, "not among the links before it");
  refuses([](Link& link) { link.joint.axis.setZero(); }, "axis of joint 'arm_joint' is zero");
  refuses([](Link& link) { link.joint.origin.linear() *= 1.01; }, "not rigid");
  refuses([](Link& link) { link.joint.origin.translation().x() = NAN; }, "origin of link 'arm'");
  refuses([](Link& link) { link.joint.mimic = {"arm_joint"}; }, "circle");
  refuses([](Link& link) { link.joint.mimic = {"other"}; }, "unknown joint 'other'");
  refuses([](Link& link) { link.shapes.emplace_back(sphere(-1)); }, "a shape of link 'arm'");
  refuses([](Link& link) { link.shapes.emplace_back(halfspace({0, 0, 1}, 0)); }, "half-space");
  refuses([](Link& link) { link.shapes.emplace_back(bezier({{0, 0, 0}})); }, "curve");
}

}  // namespace
}  // namespace fcl_curves::test
