#include <cstdlib>
#include <iostream>

#include <gmock/gmock.h>

#include "fcl_curves/world.h"
#include "query/edge_prover.h"
#include "robot/random_robots.h"

// The vector first pass, held against the exact search in double precision.

namespace fcl_curves::test {
namespace {

using Find = detail::FirstPass::Find;

constexpr unsigned kEdgesPerCell = 40;

// A random robot among random obstacles, all at some distance from the origin. Every other one is
// made of spheres, boxes and polytopes, which the pass takes as they are, so its own allowances
// decide.
struct Cell {
  explicit Cell(unsigned seed) : random(seed), is_plain(seed % 2 == 0) {
    const Point base = std::array{0.0, 0.0, 0.0, 3.0, 30.0, 500.0, 1e5}[seed % 7] * random.point(1);
    std::vector<Link> links = random.robot(3 + static_cast<int>(seed % 5), 0.2).links();
    links[1].joint.origin.pretranslate(base);
    for (Link& link : links) {
      for (Object& shape : link.shapes) {
        if (is_plain) shape = Object(sphere(random.number(0.01, 0.1)), shape.getTransform());
      }
      if (seed % 4 == 2) link.shapes = {{polytope(), random.pose(0.1)}};
      if (seed % 3 != 0) options.allowed.allow(link.name, link.parent);
    }
    robot.emplace(std::move(links));
    for (unsigned i = 0; i < 2 + seed % 11; ++i) {
      const Geometry shape = is_plain ? box(random.point(0.1).array() + 0.11) : random.shape(0.3);
      objects.push_back(std::make_shared<Object>(shape, at(base) * random.pose(0.7)));
    }
    if (seed % 13 == 0) {
      const Geometry cells = octree(voxels(0.1, {random.point(1), random.point(1)}));
      objects.push_back(std::make_shared<Object>(cells, at(base)));
    }
    if (seed % 17 == 0) options.allowed.allow("link2", *objects[0]);
    if (seed % 19 == 0) options.self_collision = false;
    world.emplace(objects);
    options.tolerance = 1e-9;
    exact = options;
    exact.shortcuts = false;
  }

  // A box, or a box with a corner pushed in or out, as a mesh or as a hull.
  Geometry polytope() {
    const Point sides = random.point(0.1).array() + 0.11;
    const double kind = random.number(0, 3);
    Surface surface = boxSurface(sides);
    surface.vertices[0] *= random.number(0.8, 1.2);
    return kind < 1 ? box(sides) : kind < 2 ? mesh(surface) : convex(surface);
  }

  JointTrajectory edge() {
    JointTrajectory line{robot->jointNames(), {{0, {}}, {1, {}}}};
    const double length = std::pow(10, random.number(-2, 0.3));
    for (const std::string& name : line.joint_names) {
      const double scale = robot->joint(name).type == Joint::Type::kPrismatic ? 0.2 : 1;
      line.points[0].positions.push_back(scale * random.number(-3, 3));
      line.points[1].positions.push_back(line.points[0].positions.back() +
                                         scale * random.number(-length, length));
    }
    return line;
  }

  detail::EdgeProver prover(double margin) const {
    return {*robot, robot->jointNames(), {}, *world, margin, options};
  }

  RandomRobots random;
  bool is_plain;
  std::optional<Robot> robot;
  std::vector<std::shared_ptr<Object>> objects;
  std::optional<World> world;
  RobotOptions options;
  RobotOptions exact;
};

FirstViolation proveEdge(const detail::EdgeProver& prover, const JointTrajectory& line, Find find) {
  return prover.prove(line.points[0].positions.data(), line.points[1].positions.data(), find);
}

unsigned cellCount() {
  const char* edges = std::getenv("FCL_CURVES_EDGES");
  return (edges == nullptr ? 2000 : std::stoul(edges)) / kEdgesPerCell;
}

TEST(FirstPass, EdgesGetTheVerdictsOfTheExactSearch) {
  std::array<unsigned, 3> verdicts{};
  unsigned settled = 0;
  unsigned constructed = 0;
  for (unsigned seed = 0; seed < cellCount(); ++seed) {
    SCOPED_TRACE(seed);
    Cell cell(seed);
    const double margin = seed % 4 < 2 ? 0 : cell.random.number(0, 0.05);
    const detail::EdgeProver prover = cell.prover(margin);
    for (unsigned i = 0; i < kEdgesPerCell; ++i) {
      const JointTrajectory line = cell.edge();
      const RobotMotion motion(*cell.robot, line);
      const Verdict expected = checkClearance(motion, *cell.world, margin, cell.exact).verdict;
      const FirstViolation found = proveEdge(prover, line, Find::kAny);
      ++verdicts[static_cast<int>(expected)];
      settled += found.work == 0 ? 1 : 0;
      if (expected == Verdict::kUndecided) continue;
      ASSERT_EQ(found.verdict, expected) << "edge " << i;
      if (expected != Verdict::kClear || i % 4 != 0) continue;

      // A margin just above the distance of a witness is violated by construction.
      const double distance = closestApproach(motion, *cell.world, cell.exact).upper;
      const double gap = std::pow(10, -9 + static_cast<int>(constructed++ % 7));
      ASSERT_NE(proveEdge(cell.prover(distance + gap), line, Find::kAny).verdict, Verdict::kClear)
          << "edge " << i << ", gap " << gap;
    }
  }
  const unsigned edges = cellCount() * kEdgesPerCell;
  EXPECT_GT(verdicts[static_cast<int>(Verdict::kClear)], edges / 5);
  EXPECT_GT(verdicts[static_cast<int>(Verdict::kViolation)], edges / 5);
  EXPECT_LT(verdicts[static_cast<int>(Verdict::kUndecided)], edges / 100);
  EXPECT_GT(settled, edges / 3);
  std::cout << edges << " edges, " << settled << " settled by the first pass, " << constructed
            << " gaps made, " << verdicts[static_cast<int>(Verdict::kUndecided)] << " undecided\n";
}

TEST(FirstPass, SplinesKeepTheirVerdictsAndFirstViolations) {
  unsigned located = 0;
  for (unsigned seed = 0; seed < 2 * cellCount(); ++seed) {
    SCOPED_TRACE(seed);
    Cell cell(seed);
    cell.options.tolerance = cell.exact.tolerance = 1e-6;
    const RobotMotion motion(*cell.robot, cell.random.trajectory(*cell.robot, 3, 0.4));
    const auto closest = closestApproach(motion, *cell.world, cell.exact);
    const double margin = closest.upper + std::pow(10, cell.random.number(-9, -1));
    ASSERT_NE(checkClearance(motion, *cell.world, margin, cell.options).verdict, Verdict::kClear);
    const double resolution = 2 * (closest.upper - closest.lower) + 1e-3;
    if (closest.lower > resolution) {
      ASSERT_EQ(
          checkClearance(motion, *cell.world, closest.lower - resolution, cell.options).verdict,
          Verdict::kClear);
    }

    // No time that the pass lets through may hold a witness of the exact search.
    const auto first = firstViolation(motion, *cell.world, margin, cell.options);
    if (first.t == motion.domain().lower) continue;
    cell.exact.window = Interval{motion.domain().lower, std::nextafter(first.t, -1.0)};
    ASSERT_GT(closestApproach(motion, *cell.world, cell.exact).upper, margin - 1e-6);
    ++located;
  }
  EXPECT_GT(located, cellCount() / 5);
}

TEST(FirstPass, ThePolynomialSineKeepsItsBound) {
  double worst = 0;
  for (int i = -2'000'000; i <= 2'000'000; i += 7) {
    const auto angle = static_cast<float>(detail::kMaxLaneAngle * i / 2e6);
    detail::Floats sine;
    detail::Floats cosine;
    detail::sineAndCosine(angle, sine, cosine);
    worst = std::max({worst, std::abs(sine.lanes[0] - std::sin(double{angle})),
                      std::abs(cosine.lanes[0] - std::cos(double{angle}))});
  }
  EXPECT_LE(worst, detail::kLaneSineError);
}

TEST(FirstPass, SeesWhatIsWhollyInsideALinksMesh) {
  const Robot robot = turntable({{mesh(boxSurface({1, 1, 1})), at({1, 0, 0})}});
  const Object pebble(sphere(0.01), at({1, 0, 0}));
  const detail::EdgeProver prover(robot, {"arm_joint"}, {}, World(pebble), 0, {});
  const auto verdict = [&](double from, double to) {
    return prover.prove(&from, &to, Find::kAny).verdict;
  };
  EXPECT_EQ(verdict(-0.05, 0.05), Verdict::kViolation);
  EXPECT_EQ(verdict(2, 3), Verdict::kClear);
}

}  // namespace
}  // namespace fcl_curves::test
