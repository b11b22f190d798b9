// Bad parameters are refused at construction, by name.

#include <functional>

#include <gmock/gmock.h>

#include "fcl_curves/curves.h"

namespace fcl_curves::test {
namespace {

using Eigen::Vector3d;
using Vectors = std::vector<Vector3d>;
using Numbers = std::vector<double>;
using Cases = std::vector<std::pair<const char*, std::function<void()>>>;

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

Vectors good(std::size_t count = 2) { return {count, Vector3d(1, 2, 3)}; }
Vectors bad() { return {{0, 0, 0}, {0, kNan, 0}}; }

void expectRefusals(const Cases& cases) {
  for (const auto& [message, make] : cases) {
    EXPECT_THAT(make, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(message)));
  }
}

TEST(Refusal, ControlPoints) {
  const Numbers knots = {0, 0, 1, 1};
  expectRefusals({
      {"Bezier: there are no control points", [] { Bezier{good(0)}; }},
      {"control point 1 is (0, NaN, 0)", [] { Bezier{bad()}; }},
      {"the degree is 501", [] { Bezier{good(502)}; }},
      {"BSpline: the degree is -1", [&] { BSpline(-1, good(), knots); }},
      {"need 4 knots, but there are 3",
       [] {
         BSpline(1, good(), {0, 0, 1});
       }},
      {"knot 2 is 0, less than",
       [] {
         BSpline(1, good(), {0, 1, 0, 1});
       }},
      {"the domain is empty",
       [] {
         BSpline(1, good(), {0, 1, 1, 2});
       }},
      {"limit of 20 million", [] { BSpline(500, good(50'000), Numbers(50'501)); }},
      {"makeNurbs: control point 1",
       [&] {
         makeNurbs(1, bad(), knots, {1, 1});
       }},
      {"as many weights, but there are 1", [&] { makeNurbs(1, good(), knots, {1}); }},
      {"weight 1 is 0",
       [&] {
         makeNurbs(1, good(), knots, {1, 0});
       }},
      {"weight 0 is NaN",
       [&] {
         makeNurbs(1, good(), knots, {kNan, 1});
       }},
      {"weight 0 is 1e-13",
       [&] {
         makeNurbs(1, good(), knots, {1e-13, 1});
       }},
  });
}

TEST(Refusal, Polynomials) {
  expectRefusals({
      {"there are no pieces", [] { makePiecewisePolynomial({}); }},
      {"piece 1's duration is 0",
       [] {
         makePiecewisePolynomial({{1, good()}, {0, good()}});
       }},
      {"piece 0's coefficient 1",
       [] {
         makePiecewisePolynomial({{1, bad()}});
       }},
      {"piece 0's coefficient 0 is missing",
       [] {
         makePiecewisePolynomial({{1, good(0)}});
       }},
      {"advance the time from 1.7e+09",
       [] {
         makePiecewisePolynomial({{1e-9, good()}}, 1.7e9);
       }},
      {"the start time is inf",
       [] {
         makePiecewisePolynomial({{1, good()}}, kInfinity);
       }},
      {"between t = 0 and",
       [] {
         makePiecewisePolynomial({{1e40, good(20)}});
       }},
      {"highest degree", [] { makeChebyshevSeries(good(102)); }},
      {"makeLegendreSeries: coefficient 1", [] { makeLegendreSeries(bad()); }},
      {"the domain's width is 0",
       [] {
         makeLegendreSeries(good(), {1, 1});
       }},
      {"node 1 is 0",
       [] {
         makeLagrangeInterpolant(good(), {0, 0});
       }},
      {"as many nodes", [] { makeLagrangeInterpolant(good(), {0}); }},
      {"the domain is [1, 0]",
       [] {
         makeLagrangeInterpolant(good(), {0, 1}, Interval{1, 0});
       }},
      {"preimage coefficients is 0",
       [] {
         makePythagoreanHodograph({0, 0, 0}, {});
       }},
      {"preimage coefficient 1",
       [] {
         makePlanarPythagoreanHodograph({0, 0}, {1, kNan});
       }},
  });
}

TEST(Refusal, Waypoints) {
  expectRefusals({
      {"makePolyline: there are no points", [] { makePolyline(good(0)); }},
      {"point 1 is", [] { makePolyline(bad()); }},
      {"time 1 is 2, but must be more than",
       [] {
         makePolyline(good(), {2, 2});
       }},
      {"as many times, but there are 3",
       [] {
         makeCubicSpline(good(), {0, 1, 2});
       }},
      {"the end velocity", [] { makeCubicSpline(good(), {}, {}, bad()[1]); }},
      {"between t = 0 and 1e-300",
       [] {
         makeCubicSpline({{0, 0, 0}, {1e9, 0, 0}}, {0, 1e-300});
       }},
      {"between t = 0 and 1e-258",  // The velocities are finite, but their error is not.
       [] {
         makeCubicSpline({{0, 0, 0}, {5e49, 0, 0}}, {0, 1e-258}, {}, Vector3d::Zero());
       }},
      {"as many velocities",
       [] {
         makeCubicHermiteSpline(good(), good(1), {0, 1});
       }},
      {"acceleration 1",
       [] {
         makeQuinticHermiteSpline(good(), good(), bad(), {0, 1});
       }},
  });
}

TEST(Refusal, TurningCurves) {
  const Vector3d zero = Vector3d::Zero();
  const std::vector<Harmonic> many(1001);
  expectRefusals({
      {"harmonic 0's frequency",
       [&] {
         makeTrigonometricCurve(zero, {{kInfinity}}, {0, 1});
       }},
      {"harmonic 0's sine",
       [&] {
         makeTrigonometricCurve(zero, {{1, zero, bad()[1]}}, {0, 1});
       }},
      {"harmonics is 1001",
       [&] {
         makeTrigonometricCurve(zero, many, {0, 1});
       }},
      {"the domain is [0, NaN]",
       [&] {
         makeTrigonometricCurve(zero, {}, {0, kNan});
       }},
      {"the radius is -1",
       [] {
         makeCircularArc({0, 0}, -1, {0, 1});
       }},
      {"the range of angles is [2, 1]",
       [] {
         makeCircularArc({0, 0}, 1, {2, 1});
       }},
      {"the start's heading",
       [] {
         makeClothoid({0, 0, kNan}, 0, 1, {0, 1});
       }},
      {"the largest curvature is 1e+06",
       [] {
         makeClothoid({}, 0, 1, {999, 1000});
       }},
      {"the turning radius is 0", [] { makeDubinsPath({}, 0, {}); }},
      {"segment 0's length is -1",
       [] {
         makeDubinsPath({}, 1, {{Steering::kLeft, -1}});
       }},
      {"segment 0's length is NaN",
       [] {
         makeReedsSheppPath({}, 1, {{Steering::kLeft, kNan}});
       }},
  });
}

TEST(Refusal, Combinations) {
  const std::shared_ptr<const Curve> line = makePolyline(good());
  const auto nest = [&] {
    std::shared_ptr<const Curve> curve = line;
    for (int i = 0; i < 2000; ++i) curve = makeAffineImage(curve, Eigen::Affine3d::Identity());
  };
  expectRefusals({
      {"there are no curves", [] { makeJoinedCurve({}); }},
      {"curve 1 is null",
       [&] {
         makeJoinedCurve({line, nullptr});
       }},
      {"domain of curve 0 is 0",
       [&] {
         makeJoinedCurve({makePolyline(good(1)), line});
       }},
      {"parameter 1.5 is outside",
       [&] {
         makeSubCurve(line, {0, 1.5});
       }},
      {"column 0 of the map",
       [&] { makeAffineImage(line, Eigen::Affine3d(Eigen::Scaling(kNan))); }},
      {"nesting is 1001", nest},
  });
}

}  // namespace
}  // namespace fcl_curves::test
