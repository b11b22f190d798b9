// What is inside a mesh, as real files have them.

#include <gtest/gtest.h>

#include "fcl_curves/queries.h"
#include "fcl_curves/robot/queries.h"
#include "fcl_curves/world.h"
#include "robot/random_robots.h"

namespace fcl_curves::test {
namespace {

Surface merged(Surface surface, const Surface& other, const Point& offset = Point::Zero()) {
  const auto first = static_cast<int>(surface.vertices.size());
  for (const Point& vertex : other.vertices) surface.vertices.emplace_back(vertex + offset);
  for (const auto& [a, b, c] : other.triangles) {
    surface.triangles.push_back({first + a, first + b, first + c});
  }
  return surface;
}

Surface flipped(Surface surface, std::size_t every = 1) {
  for (std::size_t i = 0; i < surface.triangles.size(); i += every) {
    std::swap(surface.triangles[i][0], surface.triangles[i][1]);
  }
  return surface;
}

// A cube of side 2, wound outward. Mirroring it cuts its faces along their other diagonals.
Surface cubeOfTwo(double mirror = 1) {
  Surface cube = boxSurface({2, 2, 2});
  for (Point& vertex : cube.vertices) vertex.x() *= mirror;
  for (auto& [a, b, c] : cube.triangles) {
    const auto& v = cube.vertices;
    if (v[a].dot(v[b].cross(v[c])) < 0) std::swap(a, b);
  }
  return cube;
}

Surface scaled(Surface surface, double factor) {
  for (Point& vertex : surface.vertices) vertex *= factor;
  return surface;
}

QueryOptions solidOptions() {
  QueryOptions options;
  options.solid_meshes = true;
  return options;
}

// Whether a speck at that point counts as inside, for a curve, for a robot in the mesh, and for the
// mesh as a link. All three must agree.
bool isInside(const Surface& surface, const Point& point) {
  const Pose pose = turned(0.7, {1, 2, 3}, {4, 5, 6});
  const Object walls(mesh(surface), pose);
  const Object speck(sphere(0.001), at(pose * point));
  const Verdict verdict =
      checkClearance(Object(bezier({pose * point})), walls, 0, solidOptions()).verdict;
  RobotOptions options;
  options.solid_meshes = true;
  EXPECT_EQ(checkClearance(turn(turntable({speck}), 0, 0), World(walls), 0, options).verdict,
            verdict);
  EXPECT_EQ(checkClearance(turn(turntable({walls}), 0, 0), speck, 0).verdict, verdict);
  return verdict == Verdict::kViolation;
}

TEST(SolidMeshes, StayClosedWithDoubledFlippedAndLooseFaces) {
  const Surface cube = cubeOfTwo();
  Surface one_doubled = cube;
  one_doubled.triangles.push_back(cube.triangles[3]);
  Surface finned = cube;
  finned.vertices.emplace_back(5, 5, 5);
  finned.triangles.push_back({cube.triangles[0][0], cube.triangles[0][1], 8});
  int index = 0;
  for (const Surface& surface :
       {cube, flipped(cube), flipped(cube, 3), merged(cube, cube), merged(cube, flipped(cube)),
        merged(cube, flipped(cubeOfTwo(-1))), one_doubled, finned, merged(cube, cube, {2, 0, 0}),
        merged(cube, flipped(cube), {0.1, 0.1, 0.1}), merged(scaled(cube, 1.4), cube)}) {
    SCOPED_TRACE(index++);
    EXPECT_TRUE(isInside(surface, {0, 0, 0}));
    EXPECT_TRUE(isInside(surface, {0.7, -0.6, 0.3}));
    EXPECT_FALSE(isInside(surface, {1.2, 1.5, 0.3}));
  }
}

TEST(SolidMeshes, HaveNoInsideWhereTheyAreOpenOrHollow) {
  Surface cup = cubeOfTwo();
  cup.triangles.pop_back();
  EXPECT_FALSE(isInside(cup, {0, 0, 0}));
  EXPECT_FALSE(isInside(merged(cup, flipped(cup)), {0, 0, 0}));
  const Surface room = merged(scaled(cubeOfTwo(), 2), flipped(cubeOfTwo()));
  EXPECT_FALSE(isInside(room, {0.2, 0, 0}));
  EXPECT_TRUE(isInside(room, {1.5, 0, 0}));
  EXPECT_TRUE(isInside(merged(room, scaled(cubeOfTwo(), 0.5)), {0.2, 0, 0}));
  // Two cubes that share an edge leave two free quadrants in their box.
  EXPECT_FALSE(isInside(merged(cubeOfTwo(), cubeOfTwo(), {2, 2, 0}), {2, 0, 0}));
}

TEST(SolidMeshes, MakeOneStretchOfAPassage) {
  const Object walls(mesh(cubeOfTwo()));
  const std::vector<Point> points{{-4, 0.1, 0.3}, {4, 0.1, 0.3}};
  for (const double radius : {0.0, 0.2}) {
    const Object line(bezier(points, radius));
    EXPECT_EQ(allViolations(line, walls, 0).stretches.size(), 2U);
    const Violations all = allViolations(line, walls, 0, solidOptions());
    EXPECT_EQ(all.status, Status::kDecided);
    ASSERT_EQ(all.stretches.size(), 1U);
    EXPECT_NEAR(all.stretches[0].span.lower, (3 - radius) / 8, 1e-6);
    EXPECT_NEAR(all.stretches[0].span.upper, (5 + radius) / 8, 1e-6);
    QueryOptions late = solidOptions();
    late.window = {0.5, 1};
    EXPECT_EQ(firstViolation(line, walls, 0, late).t, 0.5);
  }
}

TEST(SolidMeshes, AreAnOptionOfTheGeometryForFclsCalls) {
  const Object walls(mesh(cubeOfTwo()));
  GeometryOptions options;
  options.solid_meshes = true;
  const Object inside(bezier({{-0.2, 0, 0}, {0.2, 0, 0}}, 0.1, options));
  EXPECT_TRUE(collides(walls, inside));
  EXPECT_EQ(distanceOf(inside, walls).min_distance, 0);
  fcl::CollisionResultd result;
  EXPECT_EQ(fclCollide(inside, walls, fcl::CollisionRequestd(5, true, 5, true), result), 1U);
  EXPECT_NEAR(distanceOf(Object(bezier({{3, 0, 0}}, 0, options)), walls).min_distance, 2, 1e-9);
}

}  // namespace
}  // namespace fcl_curves::test
