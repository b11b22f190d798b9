#include <cstdlib>
#include <deque>

#include <gmock/gmock.h>

#include "motion/robot_data.h"
#include "obstacle/geometry.h"
#include "obstacle/gjk.h"
#include "robot/random_robots.h"
#include "robot/sampled_robot.h"

// Random robots in random worlds, against FCL at single states.

namespace fcl_curves::test {
namespace {

// FCL's own distances are this inexact at worst, on the low side.
constexpr double kFclError = 1e-5;

unsigned caseCount() {
  const char* count = std::getenv("FCL_CURVES_ROBOT_CASES");
  return count == nullptr ? 60 : std::stoul(count);
}

struct Case {
  explicit Case(unsigned seed)
      : random(seed),
        robot(random.robot(3 + static_cast<int>(seed % 4), 0.2)),
        trajectory(random.trajectory(robot, 2 + static_cast<int>(seed % 3), 0.5)) {
    for (int i = 0; i < 3; ++i) {
      const Geometry shape = random.shape(0.5);
      objects.emplace_back(shape, random.pose(1));
    }
    if (seed % 3 == 0) {
      const Geometry cells =
          octree(voxels(0.1, {random.point(1), random.point(1), random.point(1)}));
      objects.emplace_back(cells, random.pose(0.1));
    }
    for (const Object& object : objects) world.push_back(&object);
    for (const Link& link : robot.links()) {
      if (seed % 2 == 0) options.allowed.allow(link.name, link.parent);
    }
  }

  std::vector<double> positionsAt(double t) const {
    return positionsOf(robot, interpolate(trajectory, {}, t));
  }

  // The two points lie on the two bodies, and returns their distance.
  template <typename Result>
  double checkWitness(const RobotResult<Result>& found, SampledRobot& reference) const {
    const Witness& witness = found.witness.value();
    reference.collides(positionsAt(witness.t));
    EXPECT_LE(reference.distanceTo(found.link, witness.point), kFclError);
    EXPECT_LE(witness.object != nullptr
                  ? distanceTo(*witness.object, witness.other_point)
                  : reference.distanceTo(found.other_link, witness.other_point),
              kFclError);
    EXPECT_FALSE(options.allowed.allows(found.link, found.other_link) && witness.object == nullptr);
    return (witness.point - witness.other_point).norm();
  }

  RandomRobots random;
  Robot robot;
  JointTrajectory trajectory;
  std::deque<Object> objects;
  std::vector<const Object*> world;
  RobotOptions options;
};

TEST(RobotProperties, BoundsAndWitnessesAgreeWithFcl) {
  unsigned clear = 0;
  for (unsigned seed = 0; seed < caseCount(); ++seed) {
    SCOPED_TRACE(seed);
    Case test(seed);
    const RobotMotion motion(test.robot, test.trajectory);
    const Interval domain = motion.domain();
    SampledRobot reference(test.robot, test.world, test.options);

    const auto closest = closestApproach(motion, test.world, test.options);
    ASSERT_EQ(closest.status, Status::kDecided);
    EXPECT_LE(closest.upper - closest.lower, 1e-6);
    EXPECT_NEAR(test.checkWitness(closest, reference), closest.upper, 1e-9);
    clear += closest.lower > 0 ? 1 : 0;

    const double margin = closest.lower > 0 ? closest.upper + test.random.number(0, 0.02) : 0;
    const auto first = firstViolation(motion, test.world, margin, test.options);
    ASSERT_EQ(first.verdict, Verdict::kViolation);
    EXPECT_LE(test.checkWitness(first, reference), margin + 1e-6);
    EXPECT_EQ(first.witness.value().t, first.t);
    const auto any = checkClearance(motion, test.world, margin, test.options);
    EXPECT_LE(test.checkWitness(any, reference), margin + 1e-6);
    EXPECT_EQ(checkClearance(motion, test.world, std::max(closest.lower - 2e-6, 0.0), test.options)
                  .verdict,
              closest.lower > 0 ? Verdict::kClear : Verdict::kViolation);

    std::vector<double> times;
    for (int i = 0; i <= 40; ++i) times.push_back(domain.lower + domain.width() * i / 40);
    for (const double step : {1e-2, 1e-3, 1e-4}) {
      const double t = closest.witness.value().t;
      times.insert(times.end(), {t - step, t + step, first.t - step});
    }
    for (const double t : times) {
      const double known = t < first.t ? margin : closest.lower;
      if (t < domain.lower || t > domain.upper || (t >= first.t && known == 0)) continue;
      ASSERT_GT(reference.distance(test.positionsAt(t)), known - (known > 0 ? kFclError : 0)) << t;
    }
  }
  EXPECT_GT(clear, caseCount() / 5);
  EXPECT_LT(clear, caseCount() * 4 / 5);
}

TEST(RobotProperties, TheTurningBoundHoldsAlongTheChords) {
  using detail::Placement;
  int beats_hull = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    RandomRobots random(seed);
    std::vector<detail::ConvexSet> sets;
    std::deque<std::vector<Point>> points;
    for (const double distance : {0.1, 1.0}) {
      Geometry shape = random.shape(0.5);
      while (shape->getObjectType() != fcl::OT_GEOM) shape = random.shape(0.5);
      sets.push_back(detail::convexSetOf(*shape, points.emplace_back())
                         .value()
                         .placed(Placement::of(random.pose(distance)), 0));
    }
    const detail::ConvexSet& moving = sets[0];
    const detail::ConvexSet& other = sets[1];
    const Pose pose = random.pose(0.1);
    const double size = std::pow(10, random.number(-3, 0.3));
    const Point axis = random.point(1);
    const Placement start = Placement::of(pose);
    const Placement end = Placement::of(pose * turned(size, axis, random.point(size)));
    const detail::StopRule exact{1e-12};
    const Point guess = Point::UnitZ();
    const double bound = turningBound(moving, start, end, other, guess, exact);
    beats_hull += bound > separate(moving, start, end, other, guess, exact).upper + 1e-9 ? 1 : 0;
    for (int i = 0; i <= 16; ++i) {
      const double s = i / 16.0;
      const Placement between{(1 - s) * start.rotation + s * end.rotation,
                              (1 - s) * start.translation + s * end.translation};
      ASSERT_LE(bound, separate(moving, between, between, other, guess, exact).upper + 1e-13)
          << "seed " << seed;
    }
  }
  EXPECT_GT(beats_hull, 0);
}

// Returns points of the shapes below a node, having checked that its sphere and its convex set
// hold them all.
std::vector<Point> checkNode(const detail::SphereNode& node, RandomRobots& random) {
  const detail::ConvexSet& set = node.set;
  std::vector<Point> points;
  const auto farthest = [&](const Point& n) -> Point {
    return set.pose * set.extreme(set.pose.rotation.transpose() * n) + set.pad * n;
  };
  if (node.children[0] == nullptr) {
    for (int i = 0; i < 20; ++i) points.push_back(farthest(random.point(1).normalized()));
  } else {
    for (const detail::SphereNode* child : node.children) {
      const std::vector<Point> below = checkNode(*child, random);
      points.insert(points.end(), below.begin(), below.end());
    }
  }
  for (const Point& point : points) {
    EXPECT_LE((point - node.center).norm(), node.radius);
    const Point n = (point - node.center + random.point(0.01)).normalized();
    EXPECT_LE(n.dot(point), n.dot(farthest(n)) + 1e-14);
  }
  return points;
}

TEST(RobotProperties, CoveringSpheresHoldTheShapes) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    RandomRobots random(seed);
    const Robot robot = random.robot(6, 0.3);
    const detail::RobotData& data = detail::RobotData::of(robot);
    for (const detail::SphereNode* top : data.against_world.bodies) {
      if (top != nullptr) checkNode(*top, random);
    }
  }
}

}  // namespace
}  // namespace fcl_curves::test
