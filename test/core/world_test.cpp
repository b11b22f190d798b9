// A World answers as its objects do one by one, at the time at which it took them.

#include <deque>
#include <random>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/convex.h>
#include <fcl/math/bv/utility.h>
#include <gmock/gmock.h>
#include <octomap/OcTree.h>

#include "fcl_curves/gradient.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/robot/queries.h"
#include "fcl_curves/world.h"
#include "robot/random_robots.h"

namespace fcl_curves::test {
namespace {

class Clutter : public testing::Test {
 protected:
  Clutter() {
    for (int i = 0; i < 150; ++i) add();
    objects_.emplace_back(halfspace({0, 0, 1}, -4.2));
    list_.push_back(&objects_.back());
    objects_.emplace_back(octree(voxels(0.2, {random_.point(3), random_.point(3)})));
    list_.push_back(&objects_.back());
  }

  Object& add() {
    const Geometry shape = random_.shape(0.6);
    list_.push_back(&objects_.emplace_back(shape, random_.pose(4)));
    return objects_.back();
  }

  void expectAsTheList(const World& world, int count) {
    for (int i = 0; i < count; ++i) {
      const std::vector<Point> points{random_.point(1), random_.point(1), random_.point(1)};
      const Object curve(bezier(points, 0.05), random_.pose(3));
      QueryOptions options;
      options.signed_distance = i % 2 == 0;
      const Approach expected = closestApproach(curve, list_, options);
      const Approach found = closestApproach(curve, world, options);
      ASSERT_EQ(found.status, Status::kDecided);
      EXPECT_LE(found.lower, expected.upper);
      EXPECT_GE(found.upper, expected.lower);
      if (expected.lower > 0) {
        EXPECT_EQ(found.witness.value().object, expected.witness.value().object);
      }
      EXPECT_EQ(checkClearance(curve, world, 0.2).verdict,
                checkClearance(curve, list_, 0.2).verdict);
      EXPECT_NEAR(firstViolation(curve, world, 0.2).t, firstViolation(curve, list_, 0.2).t, 1e-3);
      const Violations all = allViolations(curve, world, 0.3);
      const Violations listed = allViolations(curve, list_, 0.3);
      ASSERT_EQ(all.stretches.size(), listed.stretches.size());
      for (std::size_t k = 0; k < all.stretches.size(); ++k) {
        EXPECT_NEAR(all.stretches[k].span.lower, listed.stretches[k].span.lower, 1e-3);
        EXPECT_NEAR(all.stretches[k].span.upper, listed.stretches[k].span.upper, 1e-3);
      }
    }
  }

  RandomRobots random_{11};
  std::deque<Object> objects_;
  std::vector<const Object*> list_;
};

TEST_F(Clutter, AWorldAgreesWithItsObjectsOneByOne) {
  list_.push_back(
      &objects_.emplace_back(bezier({{-3, 0, 0}, {0, 3, 1}, {3, 0, 0}}, 0.1), random_.pose(1)));
  expectAsTheList(World(list_), 120);
}

TEST_F(Clutter, AWorldFollowsMovesAdditionsAndRemovals) {
  World world(list_);
  for (int step = 0; step < 120; ++step) {
    if (step % 3 == 0) {
      world.update(add());
    } else if (step % 7 == 0) {
      world.remove(*list_[step]);
      list_.erase(list_.begin() + step);
    } else if (Object& moved = objects_[step]; std::count(list_.begin(), list_.end(), &moved) > 0) {
      moved = Object(step == 50 ? plane({1, 0, 0}, 1) : random_.shape(0.6), random_.pose(4));
      world.update(moved);
    }
    ASSERT_THAT(world.objects(), testing::UnorderedElementsAreArray(list_));
    expectAsTheList(world, 1);
  }
}

TEST_F(Clutter, ARobotGetsTheSameAnswersInAWorld) {
  const World world(list_);
  for (int i = 0; i < 20; ++i) {
    const Robot robot = random_.robot(4, 0.15);
    const RobotMotion motion(robot, random_.trajectory(robot, 2, 1));
    RobotOptions options;
    options.self_collision = false;
    double least = INFINITY;
    for (const Object* object : list_) {
      least = std::min(least, closestApproach(motion, *object, options).upper);
    }
    EXPECT_NEAR(closestApproach(motion, world, options).upper, least, 2e-6);
  }
}

const Object& lineAtTwo() {
  static const Object line(bezier({{2, -1, 0}, {2, 1, 0}}));
  return line;
}

TEST(World, KeepsPosesAndShapesUntilItIsUpdated) {
  const auto cube = std::make_shared<fcl::Boxd>(1, 1, 1);
  const Surface surface = boxSurface({1, 1, 1});
  const auto vertices = std::make_shared<std::vector<Point>>(surface.vertices);
  const Geometry hull =
      std::make_shared<fcl::Convexd>(vertices, 0, std::make_shared<std::vector<int>>());
  const Geometry walls = mesh(surface);
  for (const Geometry& geometry : {Geometry(cube), hull, walls}) {
    Object object(geometry);
    const Object far(sphere(1), at({90, 0, 0}));
    World world(std::vector<const Object*>{&object, &far});
    const Obstacles earlier = world;
    std::vector<Point> grown = surface.vertices;
    for (Point& vertex : grown) vertex *= 2;
    if (geometry == cube) cube->side *= 2;
    if (geometry == hull) *vertices = grown;
    if (geometry == walls) {
      auto& model = static_cast<fcl::BVHModel<fcl::OBBRSSd>&>(*walls);
      model.beginReplaceModel();
      model.replaceSubModel(grown);
      model.endReplaceModel();
    }
    object.setTranslation({0.25, 0, 0});
    EXPECT_NEAR(closestApproach(lineAtTwo(), world).upper, 1.5, 1e-6);
    world.update(object);
    EXPECT_NEAR(closestApproach(lineAtTwo(), world).upper, 0.75, 1e-6);
    EXPECT_NEAR(closestApproach(lineAtTwo(), earlier).upper, 1.5, 1e-6);
  }
}

TEST(World, SeesALiveOctreeGrowAndAPreparedOneAfterAnUpdate) {
  const auto map = voxels(0.5, {{-3.25, 0.25, 0.25}});
  const Object cells(octree(map));
  const Object ball(sphere(0.5));
  World prepared(std::vector<const Object*>{&cells, &ball});
  const World live(prepared, World::Octrees::kLive);
  EXPECT_EQ(checkClearance(lineAtTwo(), live, 0).verdict, Verdict::kClear);
  map->updateNode(2.25, 0.25, 0.25, true);
  EXPECT_EQ(checkClearance(lineAtTwo(), live, 0).witness.value().object, &cells);
  EXPECT_TRUE(collides(lineAtTwo(), cells));
  // Even a tree that is first built now is made from the cells as they were.
  EXPECT_EQ(checkClearance(lineAtTwo(), prepared, 0).verdict, Verdict::kClear);
  prepared.update(cells);
  EXPECT_EQ(checkClearance(lineAtTwo(), prepared, 0).witness.value().object, &cells);
}

TEST(World, KeepsTheFilterAndServesGradients) {
  const Object near(sphere(1));
  const Object far(sphere(1), at({5, 0, 0}));
  const World world(Obstacles({&near, &far, &lineAtTwo()},
                              [&](const Object&, const Object& other) { return &other == &near; }));
  const DistanceGradient found = distanceGradient(lineAtTwo(), world);
  EXPECT_EQ(found.approach.witness.value().object, &far);
  EXPECT_NEAR((found.gradient[0] + found.gradient[1]).x(), -1, 1e-6);
}

TEST(World, RefusesABadObjectAndStaysAsItWas) {
  Object ball(sphere(1));
  World world(ball);
  ball.setTranslation({0.5, 0, 0});
  const Object lost(sphere(1), at({NAN, 0, 0}));
  EXPECT_REFUSED(world.update(Obstacles({&ball, &lost})), std::invalid_argument, "pose");
  EXPECT_EQ(world.objects().size(), 1U);
  EXPECT_NEAR(closestApproach(lineAtTwo(), world).upper, 1, 1e-6);
  world.remove(world);
  EXPECT_EQ(closestApproach(lineAtTwo(), world).lower, INFINITY);
}

TEST(World, CostsWhatIsNearAndNeverSaysClearForWantOfBudget) {
  std::vector<std::shared_ptr<Object>> boxes;
  const Geometry cube = box({0.5, 0.5, 0.5});
  boxes.reserve(8000);
  for (int i = 0; i < 8000; ++i) {
    const Eigen::Vector3i place(i % 20, i / 20 % 20, i / 400);
    boxes.push_back(std::make_shared<Object>(cube, at(place.cast<double>())));
  }
  const World world(boxes);
  const Object curve(bezier({{5.5, 5.5, 5.5}, {6.5, 5.5, 5.5}, {7, 6, 6}}));
  EXPECT_LT(checkClearance(curve, world, 0).work, 300U);
  QueryOptions options;
  for (options.budget = 0; options.budget < 300; ++options.budget) {
    EXPECT_NE(checkClearance(curve, world, 0, options).verdict, Verdict::kClear);
    EXPECT_EQ(closestApproach(curve, world, options).lower, 0);
    EXPECT_EQ(allViolations(curve, world, 0, options).stretches.back().span.upper, 1);
  }
}

TEST(Obstacles, OwnATemporary) {
  const Obstacles from_geometry(sphere(1));
  const Obstacles from_object = Object(sphere(1), at({0.5, 0, 0}));
  const Obstacles from_pointers = std::vector{std::make_shared<Object>(sphere(0.25))};
  EXPECT_NEAR(closestApproach(lineAtTwo(), from_geometry).upper, 1, 1e-6);
  EXPECT_NEAR(closestApproach(lineAtTwo(), from_object).upper, 0.5, 1e-6);
  EXPECT_NEAR(closestApproach(lineAtTwo(), from_pointers).upper, 1.75, 1e-6);
}

}  // namespace
}  // namespace fcl_curves::test
