#include "scenes.h"

#include <cmath>

#include "fcl_curves/convex_polygon.h"
#include "fcl_curves/curves.h"

namespace paper {
namespace {

using Eigen::Vector3d;
using fcl_curves::Bezier;
using fcl_curves::makeTrigonometricCurve;

constexpr fcl_curves::Interval kTurn = {0, 2 * M_PI};

Corners regularPolygon(const Eigen::Vector2d& center, double radius, int count) {
  Corners corners(count);
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * M_PI * i / count;
    corners[i] = center + radius * Eigen::Vector2d(std::cos(angle), std::sin(angle));
  }
  return corners;
}

// The term (a cos(k t) + b sin(k t), c cos(k t) + d sin(k t)).
fcl_curves::Harmonic term(double k, double a, double b, double c, double d) {
  return {k, {a, c, 0}, {b, d, 0}};
}

CurvePointer placed(const CurvePointer& curve, double x, double y, double scale, double angle = 0) {
  return fcl_curves::makeAffineImage(curve, Eigen::Translation3d(x, y, 0) *
                                                Eigen::AngleAxisd(angle, Vector3d::UnitZ()) *
                                                Eigen::Scaling(scale));
}

}  // namespace

fcl_curves::QueryOptions tightOptions() {
  fcl_curves::QueryOptions options;
  options.tolerance = kTolerance;
  return options;
}

fcl::CollisionObjectd objectOf(const CurvePointer& curve) {
  return {std::make_shared<fcl_curves::CurveGeometry>(curve)};
}

fcl::CollisionObjectd objectOf(const Corners& polygon) {
  return {std::make_shared<fcl_curves::ConvexPolygon>(polygon)};
}

Points randomPoints(std::mt19937& random, int count) {
  Points points(count, Vector3d::Zero());
  for (Vector3d& point : points) {
    for (int axis = 0; axis < 2; ++axis) point[axis] = std::ldexp(random(), -32);
  }
  return points;
}

std::vector<Pairing> tableTwo() {
  const Vector3d origin = Vector3d::Zero();
  const CurvePointer heart =
      makeTrigonometricCurve(origin,
                             {term(1, 0, 12.0 / 16, 13.0 / 16, 0), term(2, 0, 0, -5.0 / 16, 0),
                              term(3, 0, -4.0 / 16, -2.0 / 16, 0), term(4, 0, 0, -1.0 / 16, 0)},
                             kTurn);
  const CurvePointer ranunculoid = makeTrigonometricCurve(
      origin, {term(1, 6.0 / 7, 0, 0, 6.0 / 7), term(6, -1.0 / 7, 0, 0, -1.0 / 7)}, kTurn);
  const CurvePointer spiral = fcl_curves::makeClothoid({}, 0, 2, {-2 * M_PI, 2 * M_PI});
  const Corners pentagon = regularPolygon({1.6, 0.9}, 0.5, 5);

  std::mt19937 random(10);
  const Points left = randomPoints(random, 11);
  Points right = randomPoints(random, 11);
  for (Vector3d& point : right) point.x() += 1;

  const CurvePointer involute = fcl_curves::makeFormulaCurve(
      [](auto t) {
        return std::array{cos(t) + t * sin(t), sin(t) - t * cos(t)};
      },
      0, 10);
  const double bulge = std::sqrt(0.125);
  const CurvePointer fish = makeTrigonometricCurve(
      {-bulge, 0, 0}, {term(1, 1, 0, 0, 0), term(2, bulge, 0, 0, 0.5)}, kTurn);
  const CurvePointer lissajous =
      makeTrigonometricCurve({2.3, 0.4, 0}, {term(3, 1, 0, 0, 0), term(2, 0, 0, 0, 1)}, kTurn);

  return {{"Heart, polygon", heart, nullptr, pentagon, {208.22, 10.52, 10.38}},
          {"Ranunculoid, polygon", ranunculoid, nullptr, pentagon, {234.52, 80.90, 59.19}},
          {"Euler spiral, polygon", spiral, nullptr, pentagon, {150030, 29700, 17080}},
          {"Two Béziers",
           std::make_shared<Bezier>(left),
           std::make_shared<Bezier>(right),
           {},
           {425.66, 49.20, 37.66}},
          {"Two involutes",
           placed(involute, 0, 0, 0.1),
           placed(involute, 1.8, 0.3, 0.1, 2),
           {},
           {1210, 204.68, 116.22}},
          {"Fish, Lissajous", fish, lissajous, {}, {3740, 471.99, 229.25}}};
}

Pairing searchScene() {
  const Points points = {{0.0, 0.9, 0}, {0.1, 1.7, 0},  {0.5, 2.1, 0},  {0.9, 1.8, 0},
                         {0.9, 0.7, 0}, {0.9, -0.3, 0}, {1.3, -0.6, 0}, {1.9, 0.3, 0},
                         {2.0, 1.7, 0}, {2.1, 2.4, 0},  {2.6, 2.0, 0},  {3.0, 1.1, 0},
                         {3.1, 0.5, 0}, {3.4, 0.5, 0}};
  const Corners polygon = {{2.15, -0.1}, {2.7, -0.2}, {2.85, 0.25}, {2.45, 0.7}, {2.05, 0.4}};
  return {"Degree 13", std::make_shared<Bezier>(points), nullptr, polygon, {}};
}

Replanning::Replanning()
    : polygons{regularPolygon({0.35, 0.6}, 0.1, 20), regularPolygon({0.65, 0.4}, 0.1, 20)} {
  std::mt19937 random(1);
  candidates.resize(1000);
  for (Points& candidate : candidates) {
    const Points inner = randomPoints(random, 2);
    candidate = {{-0.2, 0.5, 0}, {0, 0.5, 0}, inner[0], inner[1], {1, 0.5, 0}, {1.2, 0.5, 0}};
  }
}

// Anything but a proof of clearance counts against a candidate.
std::vector<Replanning::Outcome> Replanning::sort() const {
  const std::array objects = {objectOf(polygons[0]), objectOf(polygons[1])};
  const fcl_curves::Obstacles obstacles({&objects[0], &objects[1]});
  std::vector<Outcome> outcomes;
  outcomes.reserve(candidates.size());
  for (const Points& candidate : candidates) {
    const fcl::CollisionObjectd path = objectOf(std::make_shared<Bezier>(candidate));
    const auto keeps = [&](double margin) {
      return fcl_curves::checkClearance(path, obstacles, margin, tightOptions()).verdict ==
             fcl_curves::Verdict::kClear;
    };
    outcomes.push_back(!keeps(0) ? kColliding : keeps(kMargin) ? kFeasible : kTooClose);
  }
  return outcomes;
}

}  // namespace paper
