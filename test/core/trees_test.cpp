// Meshes and octrees, against their own primitives taken one at a time.

#include <random>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/octree/octree.h>
#include <gtest/gtest.h>

#include "fcl_curves/queries.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

class Trees : public testing::Test {
 protected:
  Point randomPoint(double size) {
    std::uniform_real_distribution<double> coordinate(-size, size);
    return Point::NullaryExpr([&] { return coordinate(random_); });
  }

  Object randomCurve(const Point& around, double size) {
    return {
        bezier({randomPoint(size), randomPoint(size), randomPoint(size), randomPoint(size)}, 0.01),
        turned(1, randomPoint(1), around)};
  }

  Surface soup() {
    Surface surface;
    for (int i = 0; i < 180; i += 3) {
      const Point center = randomPoint(2);
      for (int k = 0; k < 3; ++k) surface.vertices.emplace_back(center + randomPoint(0.3));
      surface.triangles.push_back({i, i + 1, i + 2});
    }
    return surface;
  }

  // A curve near each triangle in turn.
  void expectAsItsTriangles(const Geometry& model, const Surface& surface) {
    const Pose pose = turned(0.7, {1, 2, 3}, {1, 0, -1});
    const Object whole(model, pose);
    for (const auto& near : surface.triangles) {
      const Object curve = randomCurve(pose * surface.vertices[near[0]], 0.15);
      std::vector<double> each;
      each.reserve(surface.triangles.size());
      for (const auto& [a, b, c] : surface.triangles) {
        const auto& v = surface.vertices;
        each.push_back(distanceOf(curve, Object(triangle(v[a], v[b], v[c]), pose)).min_distance);
      }
      const double least = *std::min_element(each.begin(), each.end());
      const fcl::DistanceResultd result = distanceOf(whole, curve);
      ASSERT_NEAR(result.min_distance, least, 1e-9);
      EXPECT_NEAR(each.at(result.b1), least, 2e-9);
      EXPECT_EQ(collides(curve, whole), least <= 0);
    }
  }

 private:
  std::mt19937 random_{7};
};

TEST_F(Trees, MeshesOfEveryVolumeTypeAgreeWithTheirTriangles) {
  const Surface surface = soup();
  for (const fcl::NODE_TYPE type : kVolumeTypes) {
    SCOPED_TRACE(type);
    expectAsItsTriangles(mesh(surface, type), surface);
  }
}

TEST_F(Trees, RefittedMeshesLoseNoTriangle) {
  const Surface before = soup();
  Surface after = before;
  for (Point& vertex : after.vertices) vertex += randomPoint(0.2);
  for (const fcl::NODE_TYPE type : kVolumeTypes) {
    for (const bool bottom_up : {true, false}) {
      SCOPED_TRACE(type);
      expectAsItsTriangles(refittedMesh(before, after.vertices, type, bottom_up), after);
    }
  }
}

TEST_F(Trees, AMeshRefittedBetweenTwoQueriesIsSeenAsItIsNow) {
  Surface surface = soup();
  const Geometry geometry = mesh(surface);
  expectAsItsTriangles(geometry, surface);
  auto& model = static_cast<fcl::BVHModel<fcl::OBBRSSd>&>(*geometry);
  for (Point& vertex : surface.vertices) vertex += randomPoint(0.2);
  model.beginUpdateModel();
  model.updateSubModel(surface.vertices);
  model.endUpdateModel();
  expectAsItsTriangles(geometry, surface);
}

TEST_F(Trees, AMeshIsASurface) {
  const Object inside(bezier({{-0.1, 0, 0}, {0.2, 0, 0}}));
  EXPECT_NEAR(distanceOf(inside, Object(mesh(boxSurface({1, 1, 1})))).min_distance, 0.3, 1e-9);
}

TEST_F(Trees, APosedOctreeAgreesWithItsCells) {
  std::vector<Point> points(150);
  for (Point& p : points) p = randomPoint(1.5);
  // Eight cells that octomap prunes into one.
  for (const Point& corner : boxSurface({0.1, 0.1, 0.1}).vertices) {
    points.emplace_back(corner + Point(0.5, 0.5, 0.5));
  }
  const auto tree = voxels(0.1, points);
  const auto cells = fcl::OcTreed(tree).toBoxes();
  ASSERT_TRUE(std::any_of(cells.begin(), cells.end(), [](const auto& c) { return c[3] > 0.15; }));
  const Pose pose = turned(0.4, {3, 2, 1}, {0.2, 0.3, 0.4});
  const Object map(octree(tree), pose);
  for (const auto& near : cells) {
    const Object curve = randomCurve(pose * Point(near.data()), 0.4);
    double least = 1e9;
    for (const auto& cell : cells) {
      const Object cube(box(Point::Constant(cell[3])), pose * at(Point(cell.data())));
      least = std::min(least, distanceOf(curve, cube).min_distance);
    }
    ASSERT_NEAR(distanceOf(curve, map).min_distance, least, 1e-9);
    EXPECT_EQ(collides(map, curve), least <= 0);
  }
}

// Runs along y = 0.5, z = 0.5 through cells of side 1.
Object corridor(double from, double to, const GeometryOptions& options = {}) {
  return {bezier({{from, 0.5, 0.5}, {to, 0.5, 0.5}}, 0.125, options)};
}

TEST(Octree, AnEmptyOneIsFarAway) {
  const Object map(octree(voxels(1, {})));
  EXPECT_FALSE(collides(corridor(0, 1), map));
  EXPECT_EQ(distanceOf(map, corridor(0, 1)).min_distance, std::numeric_limits<double>::max());
  EXPECT_TRUE(isSeparated(corridor(0, 1), map, 1e9));
  EXPECT_TRUE(collides(corridor(0, 1, {UnknownSpace::kOccupied}), map));
}

TEST(Octree, FollowsTheOccupancyThresholdAndLaterUpdates) {
  const auto tree = voxels(1, {{9.5, 0.5, 0.5}});
  tree->setNodeValue(5.5, 0.5, 0.5, octomap::logodds(0.6));
  const auto geometry = std::make_shared<fcl::OcTreed>(tree);
  const Object map(geometry);
  const Object curve = corridor(0, 1);
  EXPECT_NEAR(distanceOf(curve, map).min_distance, 3.875, 1e-9);
  geometry->setOccupancyThres(0.7);
  EXPECT_NEAR(distanceOf(curve, map).min_distance, 7.875, 1e-9);
  tree->setNodeValue(2.5, 0.5, 0.5, 3);
  EXPECT_NEAR(distanceOf(curve, map).min_distance, 0.875, 1e-9);
  tree->setNodeValue(2.5, 0.5, 0.5, -2);
  EXPECT_NEAR(distanceOf(curve, map).min_distance, 7.875, 1e-9);
}

TEST(Octree, NamesTheCellAsFclDoes) {
  const Object map(octree(voxels(1, {{3.5, 0.5, 0.5}, {-7.5, 0.5, 0.5}})));
  fcl::CollisionResultd ours;
  fcl::CollisionResultd theirs;
  fclCollide(map, corridor(0, 4), {}, ours);
  fclCollide(map, Object(sphere(0.1), at({3.5, 0.5, 0.5})), {}, theirs);
  EXPECT_EQ(ours.getContact(0).b1, theirs.getContact(0).b1);
  EXPECT_EQ(distanceOf(corridor(0, 1), map).b2, theirs.getContact(0).b1);
}

TEST(Octree, ANodeWhoseChildrenWereDeletedIsALeaf) {
  const auto tree = voxels(1, {{4.5, 0.5, 0.5}});
  tree->deleteNodeChild(tree->search(4.5, 0.5, 0.5, 15), 0);
  EXPECT_NEAR(distanceOf(corridor(7, 8), Object(octree(tree))).min_distance, 0.875, 1e-9);
}

TEST(Octree, UnknownSpaceIsFreeOrOccupiedAsAsked) {
  const auto tree = voxels(1, {});
  for (int x = 0; x < 6; ++x) tree->setNodeValue(x + 0.5, 0.5, 0.5, -2);
  const Object map(octree(tree));
  const GeometryOptions strict{UnknownSpace::kOccupied};
  EXPECT_FALSE(collides(corridor(1, 9), map));
  EXPECT_TRUE(collides(corridor(1, 9, strict), map));
  EXPECT_FALSE(collides(corridor(1, 5, strict), map));
  EXPECT_NEAR(distanceOf(corridor(1, 5, strict), map).min_distance, 0.375, 1e-9);
  EXPECT_TRUE(collides(corridor(1e5, 2e5, strict), map));
  EXPECT_TRUE(collides(corridor(-2e5, -1e5, strict), map));

  QueryOptions options;
  options.unknown_space = UnknownSpace::kOccupied;
  const Object curve = corridor(1, 9);
  const FirstViolation first = firstViolation(curve, map, 0, options);
  EXPECT_NEAR(first.t, (5.875 - 1) / 8, 1e-6);
  EXPECT_EQ(first.witness.value().primitive, -1);
  options.unknown_space = UnknownSpace::kFree;
  EXPECT_EQ(checkClearance(corridor(1, 9, strict), map, 0, options).verdict, Verdict::kClear);
}

TEST(Octree, UncertainCellsCountAsUnknown) {
  const auto tree = voxels(1, {});
  tree->setNodeValue(0.5, 0.5, 0.5, octomap::logodds(0.6));
  const auto geometry = std::make_shared<fcl::OcTreed>(tree);
  geometry->setOccupancyThres(0.7);
  EXPECT_FALSE(collides(corridor(0.4, 0.6), Object(geometry)));
  EXPECT_TRUE(collides(corridor(0.4, 0.6, {UnknownSpace::kOccupied}), Object(geometry)));
}

}  // namespace
}  // namespace fcl_curves::test
