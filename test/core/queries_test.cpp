#include "fcl_curves/queries.h"

#include <random>

#include <gtest/gtest.h>

#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/curves/vehicle_paths.h"
#include "fcl_curves/gradient.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

// (t, 0, 0) for t in [0, 10].
Object track(double radius = 0) {
  return {tube(std::make_shared<BSpline>(1, std::vector<Point>{{0, 0, 0}, {5, 0, 0}, {10, 0, 0}},
                                         std::vector<double>{0, 0, 5, 10, 10}),
               radius)};
}

QueryOptions within(Interval window) {
  QueryOptions options;
  options.window = window;
  return options;
}

// Three walls across the track, each of another kind and 1 thick, from x = 2, 5 and 8.
class ThreeWalls : public testing::Test {
 protected:
  Object curve_ = track(0.25);
  Object first_{box({1, 4, 4}), at({2.5, 0, 0})};
  Object second_{octree(voxels(1, {{5.5, 0.5, 0.5}})), at({0, -0.5, -0.5})};
  Object third_{cylinder(2, 1), turned(EIGEN_PI / 2, {0, 1, 0}, {8.5, 0, 0})};
  std::vector<const Object*> walls_{&third_, &first_, &second_};
};

TEST_F(ThreeWalls, TheClearPrefixEndsAtTheFirst) {
  const FirstViolation first = firstViolation(curve_, walls_, 0.5);
  EXPECT_EQ(first.verdict, Verdict::kViolation);
  EXPECT_LE(first.t, 1.25);
  EXPECT_GE(first.t, 1.25 - 1e-6);
  const Witness& witness = first.witness.value();
  EXPECT_EQ(witness.object, &first_);
  EXPECT_EQ(witness.t, first.t);
  EXPECT_LT((witness.point - Point(1.5, 0, 0)).norm(), 2e-6);
  EXPECT_LT((witness.other_point - Point(2, 0, 0)).norm(), 1e-12);
  EXPECT_LT((witness.normal - Point(1, 0, 0)).norm(), 1e-12);
}

TEST_F(ThreeWalls, EachNeedsRepair) {
  const Violations all = allViolations(curve_, walls_, 0.5);
  EXPECT_EQ(all.verdict, Verdict::kViolation);
  EXPECT_EQ(all.status, Status::kDecided);
  ASSERT_EQ(all.stretches.size(), 3U);
  const std::array objects{&first_, &second_, &third_};
  for (int i = 0; i < 3; ++i) {
    const Interval span = all.stretches[i].span;
    EXPECT_LE(span.lower, 1.25 + 3 * i);
    EXPECT_GE(span.upper, 3.75 + 3 * i);
    EXPECT_LE(span.width(), 2.5 + 2e-6);
    EXPECT_EQ(all.stretches[i].witness.value().object, objects[i]);
  }
  const Violations merged = allViolations(curve_, walls_, 0.8);
  ASSERT_EQ(merged.stretches.size(), 1U);
  EXPECT_EQ(merged.stretches[0].span.upper, 10);
}

TEST_F(ThreeWalls, AWindowSeesOnlyWhatIsInIt) {
  EXPECT_NEAR(firstViolation(curve_, walls_, 0, within({3.5, 10})).t, 4.75, 1e-6);
  EXPECT_EQ(firstViolation(curve_, walls_, 0, within({2.5, 10})).t, 2.5);
  const FirstViolation clear = firstViolation(curve_, walls_, 0, within({3.5, 4.5}));
  EXPECT_EQ(clear.verdict, Verdict::kClear);
  EXPECT_EQ(clear.t, 4.5);
  EXPECT_TRUE(allViolations(curve_, walls_, 0, within({3.5, 4.5})).stretches.empty());
  EXPECT_NEAR(closestApproach(curve_, walls_, within({4, 4})).lower, 0.75, 1e-6);
  EXPECT_EQ(allViolations(curve_, walls_, 0, within({2.5, 2.5})).stretches.size(), 1U);
  for (const Interval window : {Interval{9, 11}, {-1, 1}, {11, 12}, {4, 3}, {NAN, 1}}) {
    EXPECT_THROW(checkClearance(curve_, walls_, 0, within(window)), std::invalid_argument);
  }
}

TEST_F(ThreeWalls, AllowedPairsAndTheCurveItselfAreLeftOut) {
  walls_.push_back(&curve_);
  const Obstacles rest(walls_, [&](const Object& curve, const Object& obstacle) {
    EXPECT_EQ(&curve, &curve_);
    return &obstacle == &first_;
  });
  EXPECT_EQ(firstViolation(curve_, rest, 0).witness.value().object, &second_);
  const Approach none = closestApproach(curve_, curve_);
  EXPECT_EQ(none.status, Status::kDecided);
  EXPECT_EQ(none.lower, INFINITY);
  EXPECT_FALSE(none.witness);
}

TEST_F(ThreeWalls, WhatIsSaidHoldsAtEveryBudget) {
  bool undecided = false;
  for (std::size_t budget = 0; budget < 400; ++budget) {
    QueryOptions options;
    options.budget = budget;
    const FirstViolation first = firstViolation(curve_, walls_, 0.5, options);
    EXPECT_NE(first.verdict, Verdict::kClear);
    EXPECT_LE(first.t, 1.25);
    EXPECT_TRUE(first.verdict == Verdict::kUndecided || first.t > 1.25 - 1e-6);
    undecided = undecided || first.verdict == Verdict::kUndecided;
    EXPECT_NE(checkClearance(curve_, walls_, 0, options).verdict, Verdict::kClear);
    const Violations all = allViolations(curve_, walls_, 0.5, options);
    for (const double t : {1.25, 2.5, 3.75, 4.25, 6.75, 7.25, 9.75}) {
      EXPECT_TRUE(std::any_of(all.stretches.begin(), all.stretches.end(), [&](const auto& stretch) {
        return stretch.span.lower <= t && t <= stretch.span.upper;
      })) << budget;
    }
  }
  EXPECT_TRUE(undecided);
}

const std::vector<Point> kParabola{{-1, 0, 4}, {0.5, 0, 1}, {2, 0, 7}};

TEST(ClosestApproach, SaysHowCloseWhereAndWhen) {
  const Object curve(bezier(kParabola, 0.25));
  const Object other(bezier({{0, -3, 1}, {0, 1, 1}}, 0.5));
  const Object far(sphere(1), at({0, 0, -9}));
  QueryOptions options;
  options.tolerance = 1e-12;
  const Approach approach = closestApproach(curve, std::vector{&far, &other}, options);
  EXPECT_EQ(approach.status, Status::kDecided);
  EXPECT_LE(approach.lower, 1.25);
  EXPECT_GE(approach.upper, 1.25);
  EXPECT_LE(approach.upper - approach.lower, 1e-12);
  const Witness& witness = approach.witness.value();
  EXPECT_EQ(witness.object, &other);
  EXPECT_NEAR(witness.t, 1.0 / 3, 1e-6);
  EXPECT_NEAR(witness.other_t.value(), 0.75, 1e-6);
  EXPECT_LT((witness.point - Point(0, 0, 2.75)).norm(), 1e-5);
  EXPECT_LT((witness.other_point - Point(0, 0, 1.5)).norm(), 1e-5);
  EXPECT_LT((witness.normal - Point(0, 0, -1)).norm(), 1e-5);
}

// The circle keeps its distance from the post, which no budget brackets to zero tolerance.
TEST(ClosestApproach, AHopelessObstacleDoesNotStarveTheOthers) {
  const Object circle(tube(makeCircularArc({0, 0}, 2, {0, 6})));
  const Object post(cylinder(0.5, 2));
  const Object ball(sphere(1), at({0, 4, 0}));
  QueryOptions options;
  options.tolerance = 0;
  options.budget = 10'000;
  const Approach approach = closestApproach(circle, std::vector{&post, &ball}, options);
  EXPECT_NEAR(approach.lower, 1, 1e-12);
  EXPECT_NEAR(approach.upper, 1, 1e-12);
}

TEST(ClosestApproach, KeepsTrueBoundsWhenTheBudgetRunsOut) {
  const Object curve(bezier(kParabola));
  const Object ball(sphere(1));
  const std::size_t needed = closestApproach(curve, ball).work;
  for (std::size_t budget = 0; budget < needed / 2; ++budget) {
    QueryOptions options;
    options.budget = budget;
    const Approach approach = closestApproach(curve, ball, options);
    EXPECT_EQ(approach.status, Status::kUndecided);
    EXPECT_LE(approach.lower, 2);
    EXPECT_GE(approach.upper, 2);
    EXPECT_LE(approach.work, budget + 8);
  }
}

TEST(Undecided, CountsAsACollisionThroughFcl) {
  const Object ball(sphere(2.999));
  GeometryOptions options;
  options.budget = 2;
  const Object curve(bezier(kParabola, 0, options));
  EXPECT_FALSE(collides(Object(bezier(kParabola)), ball));
  EXPECT_TRUE(collides(curve, ball));
  EXPECT_FALSE(isSeparated(curve, ball, 0));
  EXPECT_EQ(distanceOf(curve, ball).min_distance, 0);
  fcl::CollisionResultd result;
  ASSERT_EQ(fclCollide(curve, ball, fcl::CollisionRequestd(9, true, 1, true), result), 1U);
  EXPECT_GT(result.getContact(0).penetration_depth, 0);
  EXPECT_EQ(result.numCostSources(), 1U);
}

TEST(HardPlaces, ContactOnlyAtTheVeryLastPoint) {
  const Object curve = track();
  for (const Geometry& wall : {box({2, 2, 2}), mesh(boxSurface({2, 2, 2})), sphere(1),
                               bezier({{-1, -1, 0}, {-1, 2, 0}})}) {
    const Object obstacle(wall, at({11, 0, 0}));
    EXPECT_TRUE(collides(curve, obstacle));
    const FirstViolation first = firstViolation(curve, obstacle, 0);
    EXPECT_EQ(first.verdict, Verdict::kViolation);
    EXPECT_NEAR(first.t, 10, 1e-6);
    EXPECT_EQ(allViolations(curve, obstacle, 0).stretches.at(0).span.upper, 10);
  }
}

TEST(HardPlaces, AThinPlateBetweenTwoWaypoints) {
  const Object curve = track();
  for (const Geometry& plate : {box({1e-4, 1, 1}), mesh(boxSurface({1e-4, 1, 1}))}) {
    const Object obstacle(plate, at({EIGEN_PI, 0.1, 0.2}));
    EXPECT_TRUE(collides(curve, obstacle));
    EXPECT_NEAR(firstViolation(curve, obstacle, 0).t, EIGEN_PI - 5e-5, 1e-6);
  }
}

TEST(HardPlaces, ATangentIsNeverClear) {
  const Object curve(bezier({{-1, 0, 1}, {0.5, 0, -2}, {2, 0, 4}}));
  QueryOptions exact;
  exact.tolerance = 0;
  for (const double gap : {-1e-15, 0.0, 1e-15}) {
    const Object floor(halfspace({0, 0, 1}, -gap));
    const Approach approach = closestApproach(curve, floor, exact);
    EXPECT_EQ(approach.status, Status::kDecided);
    EXPECT_LE(approach.lower, std::max(gap, 0.0));
    EXPECT_LT(approach.work, 1000U);
    if (gap > 0) continue;
    EXPECT_TRUE(collides(curve, floor));
    EXPECT_FALSE(isSeparated(curve, floor, 0));
    EXPECT_EQ(checkClearance(curve, floor, 0, exact).verdict, Verdict::kViolation);
    EXPECT_LE(firstViolation(curve, floor, 0, exact).t, 1.0 / 3);
    EXPECT_EQ(allViolations(curve, floor, 0, exact).verdict, Verdict::kViolation);
    EXPECT_EQ(allViolations(curve, floor, 0).stretches.size(), 1U);
  }
}

TEST(HardPlaces, AViolationFromTheStartAgainstACurve) {
  const Object other(bezier({{0, -1, 0.3}, {0.5, 0, 0.1}, {0, 1, 0.3}}));
  const FirstViolation first = firstViolation(track(), other, 0.5);
  EXPECT_EQ(first.t, 0);
  EXPECT_LT(first.work, 100U);
}

TEST(Gradient, MatchesFiniteDifferences) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> noise(-0.5, 0.5);
  const Pose pose = turned(0.3, {1, 2, 3}, {0.1, 0, 0});
  QueryOptions fine;
  fine.tolerance = 1e-12;
  fine.signed_distance = true;
  int overlaps = 0;
  for (int round = 0; round < 60; ++round) {
    std::vector<Point> points(6);
    for (int i = 0; i < 6; ++i) {
      points[i] =
          Point(i - 2.5, round % 3 * 0.8, 0) + Point::NullaryExpr([&] { return noise(random); });
    }
    const auto make = [&] {
      if (round % 2 == 0) return Object(bezier(points, 0.1), pose);
      const std::vector<double> knots{0, 0, 0, 0, 1, 3, 4, 4, 4, 4};
      return Object(tube(std::make_shared<BSpline>(3, points, knots), 0.1), pose);
    };
    const std::array shapes{box({0.5, 1.6, 1.7}), sphere(0.7), ellipsoid({0.5, 0.6, 0.7}),
                            bezier({{0, -3, -1}, {0, 0, 0}, {1, 3, -1}}, 0.2),
                            octree(voxels(1, {{0.5, -0.5, -0.5}}))};
    const Object obstacle(shapes[round % 5]);
    const DistanceGradient result = distanceGradient(make(), obstacle);
    overlaps += result.approach.upper < 0 ? 1 : 0;
    for (int i = 0; i < 18; ++i) {
      double& x = points[i / 3][i % 3];
      const double middle = x;
      x = middle + 1e-5;
      const double after = closestApproach(make(), obstacle, fine).upper;
      x = middle - 1e-5;
      const double before = closestApproach(make(), obstacle, fine).upper;
      x = middle;
      ASSERT_NEAR(result.gradient[i / 3][i % 3], (after - before) / 2e-5, 1e-5) << round;
    }
  }
  EXPECT_GT(overlaps, 10);
}

}  // namespace
}  // namespace fcl_curves::test
