// Every shape, and another curve, against closed forms.

#include <functional>

#include <gtest/gtest.h>

#include "fcl_curves/convex_polygon.h"
#include "fcl_curves/curves/bspline.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

// The parabola (x, 0, 3 + x^2) for x in [-1, 2]. Its lowest point, (0, 0, 3), is at t = 1/3.
Geometry parabola(double radius) { return bezier({{-1, 0, 4}, {0.5, 0, 1}, {2, 0, 7}}, radius); }

// Each obstacle's highest point is (0, 0, 1), so it is 2 away from the parabola.
struct Below {
  const char* name;
  std::function<Geometry()> make;
};

class ShapeBelowParabola : public testing::TestWithParam<Below> {};

TEST_P(ShapeBelowParabola, HasItsDistanceAndNearestPointsInAnyPoseAndOrder) {
  for (const Pose& pose : {Pose::Identity(), turned(2, {1, -2, 3}, {5, 6, -7})}) {
    const Object curve(parabola(0.25), pose);
    const Object obstacle(GetParam().make(), pose);
    for (const fcl::GJKSolverType solver : kSolvers) {
      for (const bool swap : {false, true}) {
        const auto result = swap ? distanceOf(obstacle, curve, 1e-10, solver)
                                 : distanceOf(curve, obstacle, 1e-10, solver);
        EXPECT_LE(result.min_distance, 1.75);
        EXPECT_GE(result.min_distance, 1.75 - 1e-10);
        EXPECT_EQ(swap ? result.o2 : result.o1, curve.collisionGeometry().get());
        EXPECT_EQ(swap ? result.o1 : result.o2, obstacle.collisionGeometry().get());
        EXPECT_LT((result.nearest_points[swap ? 1 : 0] - pose * Point(0, 0, 2.75)).norm(), 1e-4);
        EXPECT_LT((result.nearest_points[swap ? 0 : 1] - pose * Point(0, 0, 1)).norm(), 1e-4);
      }
    }
  }
}

TEST_P(ShapeBelowParabola, CollidesOnContactAndNotAcrossTheTolerance) {
  const Object obstacle(GetParam().make());
  for (const double radius : {0.0, 0.25}) {
    const auto gap = [&](double width) {
      return Object(parabola(radius), at({0, 0, radius - 2 + width}));
    };
    EXPECT_TRUE(collides(gap(0), obstacle));
    EXPECT_TRUE(collides(obstacle, gap(0), fcl::GST_INDEP));
    EXPECT_LE(distanceOf(gap(0), obstacle).min_distance, 0);
    EXPECT_FALSE(collides(gap(1.1e-6), obstacle));
    EXPECT_FALSE(isSeparated(gap(0), obstacle, 0));
    EXPECT_TRUE(isSeparated(obstacle, gap(1e-11), 0));
    EXPECT_FALSE(isSeparated(gap(0.5), obstacle, 0.5));
    EXPECT_TRUE(isSeparated(gap(0.5), obstacle, 0.5 - 1e-11));
  }
}

TEST_P(ShapeBelowParabola, EndsWithATrueBoundAtZeroTolerance) {
  const double found = distanceOf(Object(parabola(0)), Object(GetParam().make()), 0).min_distance;
  EXPECT_LE(found, 2);
  EXPECT_GE(found, 2 - 1e-11);
}

Surface pyramid() {
  return {{{0, 0, 1}, {1, 0, 0}, {-1, 1, 0}, {-1, -1, 0}},
          {{0, 1, 2}, {0, 2, 3}, {0, 3, 1}, {1, 3, 2}}};
}

INSTANTIATE_TEST_SUITE_P(
    All, ShapeBelowParabola,
    testing::Values(Below{"Sphere", [] { return sphere(1); }},
                    Below{"Box", [] { return box(Point(1, 3, 2)); }},
                    Below{"Capsule", [] { return capsule(0.5, 1); }},
                    Below{"Cylinder", [] { return cylinder(0.5, 2); }},
                    Below{"Cone", [] { return cone(0.5, 2); }},
                    Below{"Ellipsoid", [] { return ellipsoid(Point(3, 0.2, 1)); }},
                    Below{"FlatEllipsoid", [] { return ellipsoid(Point(2, 0, 1)); }},
                    Below{"Convex", [] { return convex(pyramid()); }},
                    Below{"Plane", [] { return plane(Point(0, 0, -2), -2); }},
                    Below{"Halfspace", [] { return halfspace(Point(0, 0, 1), 1); }},
                    Below{"Triangle",
                          [] {
                            return triangle({-1, -1, 1}, {3, 0, 1}, {0, 2, 1});
                          }},
                    Below{"Segment",
                          [] {
                            return triangle({0, -1, 1}, {0, 3, 1}, {0, 1, 1});
                          }},
                    Below{"Dot",
                          [] {
                            return triangle({0, 0, 1}, {0, 0, 1}, {0, 0, 1});
                          }},
                    Below{"Mesh", [] { return mesh(pyramid()); }},
                    Below{"Curve",
                          [] {
                            return bezier({{0, -1, -0.5}, {0, 0.5, 2.5}, {0, 2, -3.5}}, 0.5);
                          }}),
    [](const auto& instance) { return instance.param.name; });

double signedDistance(const Geometry& curve, const Geometry& obstacle) {
  const Object a(curve);
  const Object b(obstacle);
  fcl::DistanceResultd result;
  return fclDistance(a, b, fcl::DistanceRequestd(false, true, 0, 0, 1e-11), result);
}

TEST(PointToShape, MatchesClosedFormsInEveryRegion) {
  const auto expect = [](const Geometry& shape, const Point& p, double truth) {
    EXPECT_NEAR(signedDistance(bezier({p}), shape), truth, 1e-11) << p.transpose();
  };
  const Geometry brick = box({2, 4, 6});
  expect(brick, {4, 6, 0}, 5);
  expect(brick, {-2, -4, -5}, 3);
  expect(brick, {0, -1.75, 0}, -0.25);
  expect(convex(boxSurface({2, 4, 6})), {-2, -4, -5}, 3);
  expect(convex(boxSurface({2, 4, 6})), {0.1, -1.75, 0.3}, -0.25);
  expect(capsule(1, 2), {3, 4, 0.5}, 4);
  expect(capsule(1, 2), {0, 3, -5}, 4);
  expect(capsule(1, 2), {0, 0, 0.5}, -1);
  expect(cylinder(2, 2), {3, 4, -5}, 5);
  expect(cylinder(2, 2), {0, 1.75, 0}, -0.25);
  expect(cylinder(2, 2), {0, 0, -0.25}, -0.75);
  // Radius 3 and height 4: the side's normal is (4, 3) / 5.
  expect(cone(3, 4), {0, 5.5, 3}, 5);
  expect(cone(3, 4), {6, 0, -6}, 5);
  expect(cone(3, 4), {1, 0, -3}, 1);
  expect(cone(3, 4), {0, 0, 1}, -0.6);
  expect(cone(3, 4), {0, 0, -1.5}, -0.5);
  expect(cone(0, 4), {0, 0, 3}, 1);
  expect(cone(3, 0), {4, 0, 0}, 1);
  expect(ellipsoid({3, 2, 1}), {-5, 0, 0}, 2);
  expect(ellipsoid({3, 2, 1}), {0, 0, 0}, -1);
  // On the long axis inside an ellipse with radii a > b: b sqrt(1 - x^2 / (a^2 - b^2)).
  expect(ellipsoid({3, 2, 1}), {2, 0, 0}, -std::sqrt(0.5));
  expect(ellipsoid({0, 0, 0}), {0, 3, 4}, 5);
  expect(halfspace({0, 1, 0}, 1), {7, -2, 7}, -3);
  expect(plane({0, 1, 0}, 1), {7, -2, 7}, 3);
  const Geometry obtuse = triangle({0, 0, 0}, {8, 0, 0}, {4, 3, 0});
  expect(obtuse, {4, 7, 3}, 5);
  expect(obtuse, {-1, 5.5, 0}, 5);
  expect(obtuse, {9, 5.5, 0}, 5);
  expect(obtuse, {11, -4, 0}, 5);
  expect(obtuse, {4, 1, -2}, 2);
}

TEST(SignedDistance, IsTheLeastAlongTheCentreLineLessTheRadius) {
  const Geometry line = bezier({{-3, 0.25, 0}, {4, 0.25, 0}}, 0.1);
  EXPECT_NEAR(signedDistance(line, sphere(1)), -0.85, 1e-10);
  EXPECT_NEAR(signedDistance(line, box({1, 4, 4})), -0.6, 1e-10);
  EXPECT_NEAR(signedDistance(line, convex(boxSurface({1, 4, 4}))), -0.6, 1e-10);
  EXPECT_NEAR(signedDistance(line, halfspace({1, 0, 0}, 0)), -3.1, 1e-10);
  // Surfaces have no inside, and an octree's depth is that within one cell.
  EXPECT_NEAR(signedDistance(line, mesh(boxSurface({1, 4, 4}))), -0.1, 1e-10);
  EXPECT_NEAR(signedDistance(line, plane({1, 0, 0}, 0)), -0.1, 1e-10);
  EXPECT_NEAR(signedDistance(line, bezier({{0, -1, 0.05}, {0, 1, 0.05}}, 0.2)), -0.25, 1e-10);
  EXPECT_NEAR(signedDistance(bezier({{-3, 0.25, 0.5}, {4, 0.25, 0.5}}, 0.1),
                             octree(voxels(1, {{0.5, 0.5, 0.5}}))),
              -0.35, 1e-10);
}

TEST(OddCurves, JustWork) {
  const Object ball(sphere(0.5), at({0, 0, 2}));
  const auto expect = [&](const Geometry& curve, double truth) {
    const double found = distanceOf(Object(curve), ball).min_distance;
    EXPECT_LE(found, truth);
    EXPECT_GE(found, truth - 1e-9);
  };
  expect(bezier({{0, 0, 0}}), 1.5);
  expect(bezier({{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}), 1.5);
  expect(bezier({{-1, 0, 0}, {-1, 0, 0}, {2, 0, 0}, {2, 0, 0}}), 1.5);
  expect(bezier({{-1, 0, 0}, {1, 0, 1}, {-1, 0, 1}, {1, 0, 0}}), 0.75);  // A cusp at z = 3/4.
  expect(bezier({{0, 0, 0}, {0, 0, 2}, {0, 0, 0}}), 0.5);                // Out and back.
}

TEST(FarCoordinates, KeepTheTolerance) {
  const Point site(4'500'000, -5'300'000, 300);
  const Object curve(
      bezier({site + Point(-1, 0, 4), site + Point(0.5, 0, 1), site + Point(2, 0, 7)}));
  const double found =
      distanceOf(curve, Object(sphere(1), turned(1, {1, 2, 3}, site)), 1e-7).min_distance;
  EXPECT_LE(found, 2);
  EXPECT_GE(found, 2 - 1e-7);
}

TEST(UnixTimes, ResolveMoreFinelyThanTheParameterCan) {
  // At 100 m/s the curve moves 24 micrometres between neighbouring doubles.
  const double t = 1.7e9;
  const Object curve(tube(std::make_shared<BSpline>(1, std::vector<Point>{{0, 0, 0}, {100, 0, 0}},
                                                    std::vector{t, t, t + 1, t + 1})));
  const Object wire(triangle({31.41592653, -1, 0}, {31.41592653, 1, 0}, {31.41592653, 0, 0}));
  EXPECT_TRUE(collides(curve, wire));
  const double found =
      distanceOf(curve, Object(sphere(0), at({31.41592653, 2e-6, 0}))).min_distance;
  EXPECT_LE(found, 2e-6);
  EXPECT_GE(found, 2e-6 - 1e-9);
}

TEST(SkewedPoses, StandForTheMapThatTheyHold) {
  Pose stretched = Pose::Identity();
  stretched.linear()(2, 2) = 1.001;
  const Object curve(parabola(0));
  const double truth = 3 - 1.001;
  const double found = distanceOf(curve, Object(sphere(1), stretched)).min_distance;
  EXPECT_LE(found, truth);
  EXPECT_GE(found, truth - 0.01);
  stretched.linear()(2, 2) = 0.999;
  EXPECT_LE(distanceOf(curve, Object(sphere(1), stretched)).min_distance, 3 - 0.999);
  EXPECT_NEAR(distanceOf(Object(parabola(0), stretched), Object(sphere(1))).min_distance,
              3 * 0.999 - 1, 1e-9);
}

TEST(Polygon, TakesCornersInEitherSenseAndIsAnOrdinaryConvex) {
  const std::vector<Eigen::Vector2d> corners{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {0, 1}, {0, 0}};
  for (const auto& outline : {corners, std::vector(corners.rbegin(), corners.rend())}) {
    const Geometry polygon = std::make_shared<ConvexPolygon>(outline);
    EXPECT_NEAR(signedDistance(bezier({{5, 5, 0}}), polygon), 5, 1e-11);
    EXPECT_NEAR(signedDistance(bezier({{0.5, -3, 4}}), polygon), 5, 1e-11);
    EXPECT_NEAR(signedDistance(bezier({{1.5, -3, 4}}), polygon), 5, 1e-11);
    EXPECT_NEAR(signedDistance(bezier({{-3, -4, 0}}), polygon), 5, 1e-11);
    EXPECT_NEAR(signedDistance(bezier({{1, 0.5, -2}}), polygon), 2, 1e-11);
    EXPECT_TRUE(collides(Object(bezier({{1, 0.5, 0}})), Object(polygon)));
    EXPECT_NEAR(distanceOf(Object(sphere(1), at({1, 0.5, 3})), Object(polygon)).min_distance, 2,
                1e-4);
  }
  using Corners = std::vector<Eigen::Vector2d>;
  EXPECT_THROW(ConvexPolygon(Corners{{0, 0}, {1, 0}}), std::invalid_argument);
  EXPECT_THROW(ConvexPolygon(Corners{{0, 0}, {1, 0}, {2, 0}}), std::invalid_argument);
  EXPECT_THROW(ConvexPolygon(Corners{{0, 0}, {2, 0}, {1, 0.2}, {1, 2}}), std::invalid_argument);
  EXPECT_THROW(ConvexPolygon(Corners{{0, 3}, {2, -2}, {-3, 1}, {3, 1}, {-2, -2}}),
               std::invalid_argument);
}

}  // namespace
}  // namespace fcl_curves::test
