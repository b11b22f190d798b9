#include <functional>
#include <random>
#include <set>

#include <fcl/broadphase/broadphase_SSaP.h>
#include <fcl/broadphase/broadphase_SaP.h>
#include <fcl/broadphase/broadphase_bruteforce.h>
#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/broadphase/broadphase_dynamic_AABB_tree_array.h>
#include <fcl/broadphase/broadphase_interval_tree.h>
#include <fcl/broadphase/broadphase_spatialhash.h>
#include <gtest/gtest.h>

#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/queries.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

using Manager = fcl::BroadPhaseCollisionManagerd;
using Pairs = std::set<std::pair<const Object*, const Object*>>;

bool isCurve(const Object* object) { return object->getNodeType() == fcl::BV_UNKNOWN; }

bool notePair(Object* a, Object* b, void* pairs) {
  if ((isCurve(a) || isCurve(b)) && collides(*a, *b)) {
    static_cast<Pairs*>(pairs)->insert(std::minmax<const Object*>(a, b));
  }
  return false;
}

bool shortenDistance(Object* a, Object* b, void* result, double& least) {
  least = fclDistance(*a, *b, fcl::DistanceRequestd(), *static_cast<fcl::DistanceResultd*>(result));
  return least <= 0;
}

struct ManagerKind {
  const char* name;
  std::function<std::unique_ptr<Manager>()> make;
};

class EveryManager : public testing::TestWithParam<ManagerKind> {
 protected:
  Point randomPoint(double size) {
    std::uniform_real_distribution<double> coordinate(-size, size);
    return Point::NullaryExpr([&] { return coordinate(random_); });
  }
  Pose randomPose(int i) { return turned(i % 2 * 1.3, randomPoint(1), randomPoint(3)); }
  Geometry randomCurve() {
    const Point shift = randomPoint(1);
    return bezier({shift + randomPoint(1), shift + randomPoint(2), shift + randomPoint(1)}, 0.2);
  }

 private:
  std::mt19937 random_{11};
};

TEST_P(EveryManager, GivesTheAnswersOfDirectCalls) {
  std::vector<std::unique_ptr<Object>> objects;
  for (int i = 0; i < 30; ++i) {
    const Geometry geometry = i < 15   ? randomCurve()
                              : i < 24 ? box({1, 0.5, 0.7})
                                       : mesh(gridSurface(2));
    objects.push_back(std::make_unique<Object>(geometry, randomPose(i)));
  }
  std::vector<Point> cells(60);
  for (Point& cell : cells) cell = randomPoint(3);
  objects.push_back(std::make_unique<Object>(octree(voxels(0.25, cells))));
  const auto manager = GetParam().make();
  std::vector<Object*> pointers;
  pointers.reserve(objects.size());
  for (const auto& object : objects) pointers.push_back(object.get());
  manager->registerObjects(pointers);
  manager->setup();

  for (int round = 0; round < 3; ++round) {
    Pairs expected;
    for (Object* a : pointers) {
      for (Object* b : pointers) {
        if (a < b) notePair(a, b, &expected);
      }
    }
    ASSERT_GT(expected.size(), 3U);
    Pairs found;
    manager->collide(&found, notePair);
    EXPECT_EQ(found, expected);

    for (int i = 0; i < 8; ++i) {
      Object probe(randomCurve(), randomPose(i) * at({1, 1, 1}));
      double least = 1e9;
      Pairs touching;
      for (Object* object : pointers) {
        least = std::min(least, distanceOf(probe, *object).min_distance);
        notePair(&probe, object, &touching);
      }
      Pairs hits;
      manager->collide(&probe, &hits, notePair);
      EXPECT_EQ(hits, touching);
      fcl::DistanceResultd result;
      manager->distance(&probe, &result, shortenDistance);
      EXPECT_NEAR(result.min_distance, least, 1e-6);
      EXPECT_NEAR(closestApproach(probe, *manager).lower, least, 1e-6);
    }

    // Every other curve gains or loses a rotation, so its box changes size. SaP's update() loops
    // for ever on that, with any geometry, so there the objects are registered afresh.
    for (int i = 0; i < 15; ++i) {
      objects[i]->setTransform(randomPose(i + round + 1));
      objects[i]->computeAABB();
    }
    if (dynamic_cast<fcl::SaPCollisionManagerd*>(manager.get()) != nullptr) {
      manager->clear();
      manager->registerObjects(pointers);
      manager->setup();
    } else {
      manager->update();
    }
  }
}

template <typename Kind, typename... Arguments>
ManagerKind kind(const char* name, Arguments... arguments) {
  return {name, [=] { return std::make_unique<Kind>(arguments...); }};
}

INSTANTIATE_TEST_SUITE_P(
    All, EveryManager,
    testing::Values(kind<fcl::NaiveCollisionManagerd>("Naive"),
                    kind<fcl::SaPCollisionManagerd>("SaP"),
                    kind<fcl::SSaPCollisionManagerd>("SSaP"),
                    kind<fcl::IntervalTreeCollisionManagerd>("IntervalTree"),
                    kind<fcl::DynamicAABBTreeCollisionManagerd>("DynamicTree"),
                    kind<fcl::DynamicAABBTreeCollisionManager_Arrayd>("DynamicTreeArray"),
                    kind<fcl::SpatialHashingCollisionManagerd<>>("SpatialHash", 2.0,
                                                                 Point(-9, -9, -9),
                                                                 Point(9, 9, 9))),
    [](const auto& instance) { return instance.param.name; });

TEST(DynamicTree, AgreesWhenItBreaksAnOctreeIntoBoxes) {
  Object map(octree(voxels(1, {{0.5, 0.5, 0.5}, {4.5, 0.5, 0.5}})));
  for (const double height : {1.1, 1.5}) {
    Object curve(bezier({{-2, 0.5, height}, {7, 0.5, height}}, 0.25));
    fcl::DynamicAABBTreeCollisionManagerd manager;
    manager.octree_as_geometry_collide = manager.octree_as_geometry_distance = false;
    manager.registerObject(&curve);
    manager.setup();
    Pairs hits;
    manager.collide(&map, &hits, notePair);
    EXPECT_EQ(!hits.empty(), height < 1.25);
    fcl::DistanceResultd result;
    manager.distance(&map, &result, shortenDistance);
    EXPECT_NEAR(result.min_distance, std::max(height - 1.25, 0.0), 1e-6);
  }
}

TEST(Boxes, AreTightAndIncludeTheRadius) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> coordinate(-1, 1);
  for (int count = 1; count < 30; ++count) {
    std::vector<Point> points(count);
    for (Point& p : points) p = Point::NullaryExpr([&] { return 7 + coordinate(random); });
    std::vector<double> knots(count + 4);
    std::iota(knots.begin(), knots.end(), 0.0);
    const Geometry geometry = count % 5 == 4
                                  ? tube(std::make_shared<BSpline>(3, points, knots), 0.1)
                                  : bezier(points, 0.1);
    geometry->computeLocalAABB();
    const Curve& curve = *static_cast<const CurveGeometry&>(*geometry).curve();
    fcl::AABBd sampled;
    for (int i = 0; i <= 2000; ++i) {
      const Point p = curve.point(curve.domain().lower + curve.domain().width() * i / 2000);
      sampled += p;
      EXPECT_LE((p - geometry->aabb_center).norm() + 0.1, geometry->aabb_radius);
    }
    const double allowed = 0.01 * (sampled.max_ - sampled.min_).norm() + 1e-9;
    const Eigen::Array3d below = sampled.min_ - geometry->aabb_local.min_;
    const Eigen::Array3d above = geometry->aabb_local.max_ - sampled.max_;
    EXPECT_GE(below.min(above).minCoeff(), 0.1) << count;
    EXPECT_LE(below.max(above).maxCoeff(), 0.1 + allowed) << count;
  }
}

}  // namespace
}  // namespace fcl_curves::test
