// Curves whose points, lengths and distances are known, and the hard cases for the search.

#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/halfspace.h>
#include <gtest/gtest.h>

#include "curve/ball_distance.h"
#include "fcl_curves/curves.h"

namespace fcl_curves::test {
namespace {

using Eigen::Vector3d;
using Vectors = std::vector<Vector3d>;
using Shared = std::shared_ptr<const Curve>;

void expectAt(const Shared& curve, double t, const Vector3d& point, double tolerance = 1e-14) {
  EXPECT_LE((curve->point(t) - point).norm(), tolerance) << "t = " << t;
}

void expectDistance(const Approach& approach, double distance, double tolerance) {
  EXPECT_EQ(approach.status, Status::kDecided);
  EXPECT_LE(approach.lower, distance);
  EXPECT_GE(approach.upper, distance);
  EXPECT_LE(approach.upper - approach.lower, tolerance);
}

Approach approach(const Shared& curve, const std::shared_ptr<fcl::CollisionGeometryd>& obstacle) {
  return closestApproach(fcl::CollisionObjectd(std::make_shared<CurveGeometry>(curve)),
                         fcl::CollisionObjectd(obstacle));
}

// The same circle about the origin, from every family that holds it.
std::vector<Shared> circles(double r) {
  const double w = std::sqrt(0.5);
  const Vectors square = {{r, 0, 0},   {r, r, 0},  {0, r, 0},  {-r, r, 0}, {-r, 0, 0},
                          {-r, -r, 0}, {0, -r, 0}, {r, -r, 0}, {r, 0, 0}};
  return {makeCircularArc({0, 0}, r, {0, 2 * M_PI}),
          makeNurbs(2, square, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, {1, w, 1, w, 1, w, 1, w, 1}),
          makeClothoid({r, 0, M_PI / 2}, 1 / r, 0, {0, 2 * M_PI * r}),
          makeDubinsPath({r, 0, M_PI / 2}, r, {{Steering::kLeft, 2 * M_PI * r}}),
          makeFormulaCurve(
              [r](auto t) {
                return std::array{r * cos(t), r * sin(t)};
              },
              0, 2 * M_PI)};
}

TEST(ConstantDistance, CircleRoundACylinder) {
  for (const Shared& circle : circles(1)) {
    const Approach found = approach(circle, std::make_shared<fcl::Cylinderd>(0.5, 2));
    expectDistance(found, 0.5, 1e-6);
    EXPECT_LT(found.work, 20'000U);
  }
}

TEST(ConstantDistance, ConcentricCircles) {
  const std::vector<Shared> outer = circles(1.5);
  const std::vector<Shared> inner = circles(1);
  for (std::size_t i = 0; i < outer.size(); ++i) {
    expectDistance(approach(outer[i], std::make_shared<CurveGeometry>(inner[i])), 0.5, 1e-6);
  }
}

TEST(ConstantDistance, PlanarCurveOverAFloorNeedsNoSplitting) {
  for (const Shared& circle : circles(1)) {
    const Approach found =
        approach(circle, std::make_shared<fcl::Halfspaced>(Vector3d(0, 0, 1), -2));
    expectDistance(found, 2, 1e-12);
    EXPECT_LT(found.work, 4U);
  }
}

TEST(ArcLengthBound, IsThePapers) {
  // The integral of the squared speed of (2 cos t, sin t) is 5 t / 2 - 3 sin(2 t) / 4.
  const double ellipse = std::sqrt(2.5 - 0.75 * std::sin(2.0));
  EXPECT_NEAR(makeTrigonometricCurve({0, 0, 0}, {{1, {2, 0, 0}, {0, 1, 0}}}, {0, 1})
                  ->arcLengthBound({0, 1}),
              ellipse, 1e-12);
  const Shared formula = makeFormulaCurve(
      [](auto t) {
        return std::array{2 * cos(t), sin(t)};
      },
      0, 1);
  EXPECT_GE(formula->arcLengthBound({0, 1}), ellipse);
  EXPECT_LE(formula->arcLengthBound({0, 1}), 1.001 * ellipse);

  // That of (t^3 + t, t) is 9 t^5 / 5 + 2 t^3 + 2 t.
  const Vectors cubic = {{0, 0, 0}, {1, 1, 0}, {0, 0, 0}, {1, 0, 0}};
  EXPECT_NEAR(makePiecewisePolynomial({{1, cubic}})->arcLengthBound({0, 1}), std::sqrt(5.8), 1e-12);
  const Shared helix =
      makeTrigonometricCurve({0, 0, 0}, {{3, {1, 0, 0}, {0, 1, 0}}}, {0, 9}, {0, 0, 4});
  EXPECT_NEAR(helix->arcLengthBound({1, 8}), 35, 1e-11);
  for (const Shared& circle : circles(1)) {
    EXPECT_GE(circle->arcLengthBound(circle->domain()), 2 * M_PI);
    EXPECT_LE(circle->arcLengthBound(circle->domain()), 2.01 * M_PI);
  }
}

TEST(PythagoreanHodograph, HasItsExactLength) {
  // w = 1 + i t gives Tschirnhausen's cubic (t - t^3 / 3, t^2), with the speed 1 + t^2.
  const Shared cubic = makePlanarPythagoreanHodograph({0, 0}, {{1, 0}, {1, 1}});
  expectAt(cubic, 0.5, {0.5 - 0.125 / 3, 0.25, 0});
  EXPECT_NEAR(cubic->arcLengthBound({0.5, 1}), 0.5 + 0.875 / 3, 1e-13);

  const Eigen::Quaterniond a(1, 2, 3, 4);
  const Shared line = makePythagoreanHodograph({0, 0, 0}, {a});
  expectAt(line, 1, (a * Eigen::Quaterniond(0, 1, 0, 0) * a.conjugate()).vec());
  EXPECT_NEAR(line->arcLengthBound({0, 1}), 30, 1e-11);
}

TEST(Clothoid, GivesFresnelsIntegrals) {
  const Shared spiral = makeClothoid({}, 0, M_PI, {-100, 100});
  expectAt(spiral, 1, {0.7798934003768228, 0.4382591473903548, 0});
  expectAt(spiral, -2, {-0.4882534060753408, -0.3434156783636982, 0});
  // For even x, C = 1/2 - 1 / (pi^2 x^3) and S = 1/2 - 1 / (pi x), up to 1 / (10 x^5).
  expectAt(spiral, 100, {0.5 - 1e-6 / (M_PI * M_PI), 0.5 - 0.01 / M_PI, 0}, 2e-11);
}

TEST(ReedsShepp, ReversesAboutTheSameCentre) {
  const Shared path = makeReedsSheppPath(
      {1, 1, 0}, 2, {{Steering::kLeft, -M_PI}, {Steering::kRight, 0}, {Steering::kStraight, 1}});
  EXPECT_DOUBLE_EQ(path->domain().upper, M_PI + 1);
  expectAt(path, M_PI, {-1, 3, 0});
  expectAt(path, M_PI + 1, {-1, 2, 0});
  expectDistance(approachBall(makeDubinsPath({3, 4, 1}, 1, {}), {0, 0, 0}, 1), 4, 1e-10);
}

TEST(ChangeOfBasis, KeepsHighDegreesAccurate) {
  for (const int degree : {45, 100}) {
    Vectors terms(degree + 1, Vector3d::Zero());
    terms[1].x() = terms[degree].y() = 1;
    const Shared wave = makeChebyshevSeries(terms);
    expectAt(wave, 0.3, {0.3, std::cos(degree * std::acos(0.3)), 0}, 1e-13);
    EXPECT_LT(wave->enclose(wave->domain()).error, 1e-11);
  }

  // (1 - 2 t)^45, whose terms are exact and cancel by 21 digits.
  Vectors powers = {{1, 0, 0}};
  for (std::int64_t k = 1, binomial = 1; k <= 45; ++k) {
    binomial = binomial * (46 - k) / k;
    powers.emplace_back(static_cast<double>(binomial) * std::pow(-2, k), 0, 0);
  }
  const Shared cancelling = makePiecewisePolynomial({{1, powers}});
  expectAt(cancelling, 0.99, {std::pow(1 - 2 * 0.99, 45), 0, 0});
  expectDistance(approachBall(cancelling, {-3, 0, 0}, 1), 1, 1e-10);
}

TEST(Gaps, AreNeverSkipped) {
  const Shared first = makePolyline({{0, 0, 0}, {1, 0, 0}});
  const Shared second = makePolyline({{1, 1, 0}, {2, 1, 0}});
  const std::vector<Shared> jumping = {
      makeJoinedCurve({first, second}),
      makePiecewisePolynomial({{1, {{0, 0, 0}, {1, 0, 0}}}, {1, {{1, 1, 0}, {1, 0, 0}}}}, 1.7e9),
      std::make_shared<BSpline>(1, Vectors{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {2, 1, 0}},
                                std::vector<double>{0, 0, 1, 1, 2, 2})};
  for (const Shared& curve : jumping) {
    expectDistance(approachBall(curve, {1, 0.5, 0.25}, 0.125), 0.125, 1e-10);
    EXPECT_GE(curve->arcLengthBound(curve->domain()), 3);
  }
}

// The shift puts the gap of `rounded` between two doubles of the joined curve's time, or the other
// way round.
TEST(Gaps, StayTightInAShiftedCurve) {
  constexpr double kGap = 1e-5;
  for (const double own_start : {0.0, 0.3, 77.7, 1.7e9}) {
    const Shared rounded = makePiecewisePolynomial(
        {{0.7, {{-0.7, 0, 0}, {1, 0, 0}}}, {1, {{0, kGap, 0}, {1, 0, 0}}}}, own_start);
    for (const double start : {0.1, 0.35, 50.1, 1e4 / 3}) {
      SCOPED_TRACE(testing::Message() << "from " << own_start << " to " << start);
      const Shared joined =
          makeJoinedCurve({makePolyline({{-2, 0, 0}, {-0.7, 0, 0}}, {-1, start}), rounded});
      expectDistance(approachBall(joined, {0, kGap / 2, 2 * kGap}, kGap), kGap, 1e-10);
      expectDistance(approachBall(joined, {0.4321, kGap, 0.5}, 0.25), 0.25, 1e-10);
      const std::optional<CurveFault> fault = findCurveFault(*joined, 100);
      EXPECT_FALSE(fault) << fault->message;
    }
  }
}

// The first curve's last step of a Unix time, 2.4e-7 long, gives way to the bridge.
TEST(Gaps, OnUnixTimesBlurOnlyTheirJoint) {
  const Shared joined = makeJoinedCurve({makePolyline({{0, 0, 0}, {1, 0, 0}}, {1.7e9, 1.7e9 + 1}),
                                         makeCircularArc({0, 1}, 1, {0, 3})});
  expectDistance(approachBall(joined, {0.4321, 0, 0.5}, 0.25), 0.25, 1e-10);
  EXPECT_LT(joined->enclose(joined->domain()).error, 1e-12);
  EXPECT_LE(approachBall(joined, {1.5, -0.5, 0}, 0.25).lower, std::sqrt(0.5) - 0.25);
}

TEST(Combinations, MagnifyWhatUnderflowed) {
  // The parabola (t, 2 t (1 - t)), so small that its spread rounds to zero.
  const double tiny = std::ldexp(1.0, -600);
  Shared curve = std::make_shared<Bezier>(Vectors{{0, 0, 0}, {tiny / 2, tiny, 0}, {tiny, 0, 0}});
  for (int i = 0; i < 4; ++i) {
    curve = makeAffineImage(curve, Eigen::Affine3d(Eigen::Scaling(std::ldexp(1.0, 150))));
  }
  EXPECT_LE(approachBall(curve, {0.5, 1, 0}, 0.25).lower, 0.25);
}

TEST(Combinations, KeepTheParameter) {
  const Shared first = makePolyline({{0, 0, 0}, {1, 0, 0}}, {1.7e9, 1.7e9 + 1});
  const Shared second = makePolyline({{1, 0, 0}, {1, 2, 0}}, {1.7e9 + 1, 1.7e9 + 3});
  const Shared joined = makeJoinedCurve({first, second, makePolyline({{1, 2, 0}, {1, 2, 4}})});
  EXPECT_EQ(joined->domain().upper, 1.7e9 + 4);
  expectAt(joined, 1.7e9 + 2.5, {1, 1.5, 0});
  expectAt(joined, 1.7e9 + 3.25, {1, 2, 1});
  const Shared part = makeSubCurve(joined, {1.7e9 + 2, 1.7e9 + 3});
  expectAt(part, 1.7e9 + 2.5, {1, 1.5, 0});
  EXPECT_THROW(part->point(1.7e9 + 1), std::out_of_range);
  expectDistance(approachBall(part, {1, -1, 0}, 1), 1, 1e-10);
}

TEST(Combinations, NestAsAReplannerDoes) {
  Shared path = makePolyline({{0, 0, 0}, {1, 0, 0}});
  for (int i = 1; i <= 200; ++i) {
    const double x = 0.5 * i;
    path = makeJoinedCurve({makeSubCurve(path, {0, x}), makePolyline({{x, 0, 0}, {x + 1, 0, 0}})});
  }
  expectDistance(approachBall(path, {0.3, 2, 0}, 1), 1, 1e-10);
}

TEST(Limits, AMillionWaypoints) {
  Vectors points(1'000'000);
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {static_cast<double>(i), static_cast<double>(i % 2), 0};
  }
  const Approach found = approachBall(makePolyline(points), {765'433, 3, 0}, 1, 1e-6);
  expectDistance(found, 1, 1e-6);
  EXPECT_LT(found.work, 1000U);
}

TEST(Limits, TheHighestDegree) {
  // The parabola (t, t^2), raised to degree 500.
  Vectors points(501);
  for (int i = 0; i <= 500; ++i) points[i] = {i / 500.0, i * (i - 1) / (500.0 * 499), 0};
  std::vector<double> knots(501, 0.0);
  knots.resize(1002, 1.0);
  const std::vector<Shared> parabolas = {std::make_shared<Bezier>(points),
                                         std::make_shared<BSpline>(500, points, knots),
                                         makeNurbs(500, points, knots, std::vector(501, 3.0))};
  for (const Shared& parabola : parabolas) {
    expectDistance(approachBall(parabola, {1.5, -0.75, 0}, 1, 1e-9), std::sqrt(2) - 1, 1e-9);
    EXPECT_NEAR(parabola->arcLengthBound({0, 1}), std::sqrt(7.0 / 3), 1e-3);
  }
}

TEST(Limits, HugeFrequencies) {
  // A ripple far below the tolerance costs nothing.
  const Harmonic ripple{1e40, {0, 1e-12, 0}, {0, 0, 1e-12}};
  const Approach rippled =
      approachBall(makeTrigonometricCurve({0, 0, 0}, {ripple}, {-1, 2}, {1, 0, 0}), {0, 2, 0}, 1);
  expectDistance(rippled, 1 - 1e-12, 1e-10);

  // A circle that turns faster than the parameter can resolve is undecided, and never clear.
  const Harmonic spin{1e40, {1, 0, 0}, {0, 1, 0}};
  const Approach spun =
      approachBall(makeTrigonometricCurve({0, 0, 0}, {spin}, {1, 2}), {3, 0, 0}, 1);
  EXPECT_EQ(spun.status, Status::kUndecided);
  EXPECT_LE(spun.lower, 1);
  EXPECT_GE(spun.upper, 1);
}

TEST(Limits, ExtremeWeights) {
  // The conic hugs its control polygon, and passes close by the corner.
  const Shared conic =
      makeNurbs(2, {{1, 0, 0}, {0, 0, 0}, {0, 1, 0}}, {0, 0, 0, 1, 1, 1}, {1e-200, 5e-195, 1e-200});
  EXPECT_FALSE(findCurveFault(*conic, 200));
  expectDistance(approachBall(conic, {-1, -1, 0}, 1), std::sqrt(2) * (1 + 0.5 / (1 + 5e5)) - 1,
                 1e-7);
}

TEST(Basis, WeighsTheControlPoints) {
  const Vectors points = {{0, 1, 2}, {3, -1, 0}, {2, 2, 5}, {-4, 0, 1}, {1, 1, 1}};
  const auto check = [&](const auto& curve) {
    for (const double t : {0.0, 0.25, 0.4, 1.0}) {
      Vector3d sum = Vector3d::Zero();
      for (std::size_t i = 0; i < points.size(); ++i) sum += curve.basis(t)[i] * points[i];
      EXPECT_LE((sum - curve.point(t)).norm(), 1e-14);
    }
  };
  check(Bezier(points));
  check(BSpline(2, points, {-1, -0.5, 0, 0.25, 0.7, 1, 1, 3}));
}

}  // namespace
}  // namespace fcl_curves::test
