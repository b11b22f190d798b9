// A World's prepared octree, held against the search of octomap's own nodes.

#include <cstdlib>

#include <gmock/gmock.h>
#include <octomap/OcTree.h>

#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/swept_body.h"
#include "fcl_curves/world.h"
#include "robot/random_robots.h"

namespace fcl_curves::test {
namespace {

// Blocks, walls and specks of occupied and of free cells, across the borders of octomap's nodes.
struct RandomMap {
  explicit RandomMap(unsigned seed)
      : random(seed), middle(std::array{0.0, 3.2, 100.0, 3000.0}[seed % 4] * random.point(1)) {
    const auto cells = std::make_shared<octomap::OcTree>(0.1);
    for (int block = 0; block < 24; ++block) {
      const Point corner = middle + random.point(2);
      Eigen::Array3i size = (random.point(6).array().abs() + 1).cast<int>();
      if (block % 6 == 1) size = {45, 1, 9};
      for (int i = 0; i < size.prod(); ++i) {
        const Eigen::Vector3i cell(i % size.x(), i / size.x() % size.y(), i / size.x() / size.y());
        const Point p = corner + 0.1 * cell.cast<double>();
        if (block % 5 != 0 || i % 3 == 0) cells->updateNode(p.x(), p.y(), p.z(), block % 3 != 0);
      }
    }
    const Pose pose = seed % 3 == 0 ? Pose::Identity() : random.pose(5);
    map.emplace(octree(cells), pose);
    around = pose * at(middle);
  }

  std::shared_ptr<const Curve> curve() {
    const Point start = random.point(2.5);
    std::vector<Point> points(4);
    for (int i = 0; i < 4; ++i) points[i] = around * (start + random.point(0.3 * i));
    return std::make_shared<Bezier>(points);
  }

  RandomRobots random;
  Point middle;
  Pose around;
  std::optional<Object> map;
};

void expectSameAnswers(const Object& mover, const Object& map, const World& world,
                       QueryOptions options) {
  options.tolerance = 1e-8;
  const Approach expected = closestApproach(mover, map, options);
  const Approach found = closestApproach(mover, world, options);
  ASSERT_EQ(found.status, expected.status);
  ASSERT_LE(found.lower, expected.upper);
  ASSERT_GE(found.upper, expected.lower);
  if (expected.lower < 1e-4) return;
  options.tolerance = 1e-10;
  ASSERT_NE(checkClearance(mover, world, expected.upper + 1e-9, options).verdict, Verdict::kClear);
  ASSERT_EQ(checkClearance(mover, world, expected.lower - 1e-6, options).verdict, Verdict::kClear);
}

TEST(PreparedOctree, GivesTheAnswersOfTheLiveOne) {
  const char* const maps = std::getenv("FCL_CURVES_MAPS");
  for (unsigned seed = 0; seed < (maps != nullptr ? std::stoul(maps) : 12); ++seed) {
    RandomMap made(seed);
    const World world(*made.map);
    for (int i = 0; i < 60; ++i) {
      SCOPED_TRACE(testing::Message() << "map " << seed << ", query " << i);
      QueryOptions options;
      options.unknown_space = i % 5 == 0 ? UnknownSpace::kOccupied : UnknownSpace::kFree;
      options.shortcuts = i % 7 != 0;
      const bool has_body = i % 6 == 1;
      options.signed_distance = !has_body && i % 4 == 0 && i % 5 != 0;
      const Geometry mover = has_body
                                 ? std::make_shared<SweptBody>(RigidBody(box({0.3, 0.1, 0.2})),
                                                               RigidMotion::alongPath(made.curve()))
                                 : tube(made.curve(), 0.02);
      ASSERT_NO_FATAL_FAILURE(expectSameAnswers(Object(mover), *made.map, world, options));
    }
  }
}

// More boxes are about as near as the nearest than a shortlist holds.
TEST(PreparedOctree, FindsTheNearestOfVeryManyCells) {
  std::vector<Point> cells;
  for (int y = 0; y < 40; ++y) {
    for (int x = y % 2; x < 40; x += 2) cells.emplace_back(0.1 * x + 0.05, 0.1 * y + 0.05, -0.05);
  }
  const World world(Object(octree(voxels(0.1, cells))));
  for (const double height : {0.01, 0.3, 30.0, 1e8}) {
    const Object curve(bezier({{0, 0, height + 1e-3},
                               {4, 0, height + 1e-3},
                               {0, 4, height + 1e-3},
                               {3.95, 3.95, height}}));
    const Approach closest = closestApproach(curve, world);
    EXPECT_NEAR(closest.lower, height, 2e-6 + 1e-13 * height);
    EXPECT_NEAR(closest.upper, height, 2e-6 + 1e-13 * height);
    EXPECT_EQ(checkClearance(curve, world, height + 1e-5).verdict, Verdict::kViolation);
    EXPECT_EQ(checkClearance(curve, world, height - 1e-4).verdict, Verdict::kClear);
  }
}

TEST(PreparedOctree, NamesTheCellThatFclNames) {
  std::vector<Point> wall;
  wall.reserve(70);
  for (int i = 0; i < 70; ++i) wall.emplace_back(0.1 * i - 3.45, 0.05, 0.05);
  const Object map(octree(voxels(0.1, wall)), turned(1, {1, 2, 3}, {4, 5, 6}));
  const World world(map);
  for (const Point& cell : wall) {
    const Object probe(bezier({cell + Point(0, 1, 0), cell + Point(0, 0.2, 0)}),
                       map.getTransform());
    EXPECT_EQ(closestApproach(probe, world).witness.value().primitive,
              closestApproach(probe, map).witness.value().primitive);
  }
}

}  // namespace
}  // namespace fcl_curves::test
