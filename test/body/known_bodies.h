#pragma once

#include <functional>
#include <random>

#include "fcl_curves/fcl_curves.h"
#include "support/scenes.h"

// Random motions, bodies and obstacles, each with a description that shares no code with the
// library.

namespace fcl_curves::test {

constexpr int kRuleCount = 8;
constexpr int kBodyKindCount = 11;
constexpr int kBlockerKindCount = 7;

struct Dice {
  std::mt19937_64 engine;

  double in(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(engine);
  }
  Point point(double size) { return {in(-size, size), in(-size, size), in(-size, size)}; }
  Point direction() { return point(1).normalized(); }
  Pose pose(double size) {
    const double angle = in(0, 3);
    const Point axis = direction();
    return turned(angle, axis, point(size));
  }
  std::vector<Point> points(int count, double size) {
    std::vector<Point> all(count);
    for (Point& p : all) p = point(size);
    return all;
  }
};

// It is smooth within each piece. A turn on the spot is a piece that takes no time.
struct KnownMotion {
  RigidMotion motion;
  std::vector<double> times;
  std::function<Pose(int piece, double u)> pose;

  int pieces() const { return static_cast<int>(times.size()) - 1; }
  double time(int piece, double u) const {
    return std::min(times[piece] + u * (times[piece + 1] - times[piece]), times[piece + 1]);
  }
};

using Extreme = std::function<Point(const Point&)>;

struct KnownBody {
  RigidBody body;
  Extreme extreme;  // A point of it that is farthest along a unit vector.
};

Pose upright(const Point& position, double yaw);

KnownMotion drawMotion(int rule, Dice& dice);
KnownBody drawBody(int kind, Dice& dice);

/// The point that is farthest along n: of the body at one pose, and of all that it sweeps.
Point extremeAt(const KnownBody& body, const Pose& X, const Point& n);
Point farthestSwept(const KnownMotion& motion, const KnownBody& body, const Point& n, int samples);

/// It holds the point q, and nothing that is less far along n. For a grid, n is level.
Object drawBlocker(int kind, Dice& dice, const Point& q, const Point& n);

}  // namespace fcl_curves::test
