// Things that bend alike, whose distance hardly changes: the bounds of third order.

#include <random>

#include <gtest/gtest.h>

#include "curve/parabola.h"
#include "fcl_curves/fcl_curves.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

constexpr double kHalfTurn = EIGEN_PI;

// The upper half of a circle about the origin, in several families.
std::vector<std::shared_ptr<const Curve>> halfCircles(double r) {
  const double w = std::sqrt(0.5);
  const PlanarPose start{r, 0, kHalfTurn / 2};
  return {makeCircularArc({0, 0}, r, {0, kHalfTurn}),
          makeNurbs(2, {{r, 0, 0}, {r, r, 0}, {0, r, 0}, {-r, r, 0}, {-r, 0, 0}},
                    {0, 0, 0, 1, 1, 2, 2, 2}, {1, w, 1, w, 1}),
          makeDubinsPath(start, r, {{Steering::kLeft, r}, {Steering::kLeft, r * (kHalfTurn - 1)}}),
          makeClothoid(start, 1 / r, 0, {0, r * kHalfTurn}),
          makeAffineImage(makeJoinedCurve({makeCircularArc({0, 0}, 1, {0, 1}),
                                           makeCircularArc({0, 0}, 1, {1, kHalfTurn})}),
                          Eigen::Affine3d(Eigen::Scaling(r)))};
}

// The ellipsoids alone take from 200,000 to 800,000 bounds for these.
void expectQuickBracket(const Approach& approach, double distance) {
  EXPECT_EQ(approach.status, Status::kDecided);
  EXPECT_LE(approach.lower, distance + 1e-13);
  EXPECT_GE(approach.upper, distance - 1e-13);
  EXPECT_LT(approach.work, 40'000U);
}

TEST(ConstantDistance, ArcsAndRoundShapesAreBracketedQuickly) {
  const Pose X = turned(1, {1, 2, 3}, {4, -5, 6});
  QueryOptions fine;
  fine.tolerance = 1e-9;
  const auto outer = halfCircles(1.5);
  const auto inner = halfCircles(1);
  for (std::size_t i = 0; i < outer.size(); ++i) {
    // The inner thing is pushed off the centre, so that one place is nearest by a hair.
    for (const double hair : {0.0, 1e-8, 1e-5}) {
      SCOPED_TRACE(testing::Message() << "family " << i << ", off by " << hair);
      const Object curve(tube(outer[i], 0.125), X);
      const Pose pushed = X * at(hair * Point(std::cos(0.7), std::sin(0.7), 0));
      for (const Geometry& other :
           {tube(inner[(i + 1) % inner.size()]), sphere(1), cylinder(1, 2), capsule(1, 2)}) {
        const Object obstacle(other, pushed);
        const double distance = 0.375 - hair;
        expectQuickBracket(closestApproach(curve, obstacle, fine), distance);
        EXPECT_EQ(checkClearance(curve, obstacle, distance + 1e-11, fine).verdict,
                  Verdict::kViolation);
        EXPECT_EQ(checkClearance(curve, obstacle, distance - 1e-8, fine).verdict, Verdict::kClear);
      }
    }
  }
}

TEST(ConstantDistance, TheRoundSideDoesNotStandInForAShortCylinder) {
  const Object circle(tube(makeCircularArc({0, 0}, 1.3, {0, 6})), at({0, 0, 1.4}));
  const Approach approach = closestApproach(circle, Object(cylinder(1, 2)));
  EXPECT_NEAR(approach.lower, 0.5, 1e-6);
  EXPECT_NEAR(approach.upper, 0.5, 1e-6);
}

TEST(ConstantDistance, VehiclesThatCircleInFormationAreBracketedQuickly) {
  const Object first(tube(makeCircularArc({0, 0}, 2, {0, 6})));
  const Object second(tube(makeCircularArc({0, 0}, 2, {0, 6})));
  VehicleOptions options;
  options.tolerance = 1e-9;
  expectQuickBracket(closestApproach(Vehicle{&first, 0, false, false},
                                     Vehicle{&second, 0.7, false, false}, options),
                     4 * std::sin(0.35));
}

TEST(ConstantDistance, TheGapBetweenParabolasIsALowerBound) {
  std::mt19937_64 random(1);
  const auto vector = [&](double size) -> Point {
    std::uniform_real_distribution<double> any(-size, size);
    return {any(random), any(random), any(random)};
  };
  int close = 0;
  for (int i = 0; i < 3000; ++i) {
    const double h = std::pow(0.5, i % 7);
    const detail::Parabola first{vector(1), vector(h), vector(h * h)};
    detail::Parabola second{vector(1), vector(h), vector(h * h)};
    if (i % 3 == 0) second.slope = 0.9 * first.slope + vector(h * h * h);
    if (i % 5 == 0) second.slope = second.bend = Point::Zero();
    double least = std::numeric_limits<double>::infinity();
    for (int s = -16; s <= 16; ++s) {
      for (int t = -16; t <= 16; ++t) {
        least = std::min(least, (first.at(s / 16.0) - second.at(t / 16.0)).norm());
      }
    }
    const double lower = detail::gapBetween(first, second).lower;
    ASSERT_LE(lower, least) << i;
    close += lower > least - h * h ? 1 : 0;
  }
  EXPECT_GT(close, 1500);
}

}  // namespace
}  // namespace fcl_curves::test
