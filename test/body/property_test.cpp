// Swept bodies against gaps that are made by construction, with references that share no code with
// the library.
//
// The reference finds the point of the swept volume that is farthest along a direction. An obstacle
// that lies behind the plane a gap beyond it, and touches that plane across from it, is exactly
// that gap away. A second obstacle goes on the body at any moment, wherever that is in the volume.
//
// FCL_CURVES_BODY_CASES sets the number of cases, and FCL_CURVES_BODY_SEED the first seed.

#include <cstdlib>
#include <functional>
#include <random>

#include <gtest/gtest.h>

#include "fcl_curves/fcl_curves.h"
#include "support/curve_families.h"
#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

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

Pose upright(const Point& position, double yaw) { return turned(yaw, Point::UnitZ(), position); }

double shortWay(double angle) { return std::atan2(std::sin(angle), std::cos(angle)); }

Point casteljau(std::vector<Point> points, double u) {
  for (; points.size() > 1; points.pop_back()) {
    for (std::size_t i = 0; i + 1 < points.size(); ++i)
      points[i] += u * (points[i + 1] - points[i]);
  }
  return points[0];
}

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

KnownMotion drawReedsShepp(Dice& dice) {
  const double radius = dice.in(0.3, 3);
  std::vector<Point> starts{dice.point(3)};  // x, y and heading.
  std::vector<PathSegment> segments;
  std::vector<double> times{0};
  const auto drive = [radius](const Point& from, const PathSegment& segment, double u) -> Point {
    const double s = u * segment.length;
    if (segment.steering == Steering::kStraight) {
      return from + s * Point(std::cos(from.z()), std::sin(from.z()), 0);
    }
    const double r = segment.steering == Steering::kLeft ? radius : -radius;
    const double yaw = from.z() + s / r;
    return {from.x() + r * (std::sin(yaw) - std::sin(from.z())),
            from.y() - r * (std::cos(yaw) - std::cos(from.z())), yaw};
  };
  for (int i = 0; i < 4; ++i) {
    segments.push_back({static_cast<Steering>(dice.engine() % 3), dice.in(-2, 2)});
    starts.push_back(drive(starts.back(), segments.back(), 1));
    times.push_back(times.back() + std::abs(segments.back().length));
  }
  const auto path =
      makeReedsSheppPath({starts[0].x(), starts[0].y(), starts[0].z()}, radius, segments);
  times.back() = path->domain().upper;
  return {RigidMotion::alongPath(path), times, [=](int piece, double u) {
            const Point q = drive(starts[piece], segments[piece], u);
            return upright({q.x(), q.y(), 0}, q.z());
          }};
}

KnownMotion drawMotion(int rule, Dice& dice) {
  const std::vector<Point> p = dice.points(4, 2);
  const auto curve = std::make_shared<Bezier>(p);
  const std::vector<double> keys{0, dice.in(0.5, 1.5), 2, 3};
  const auto line = [p](int i, double u) -> Point { return p[i] + u * (p[i + 1] - p[i]); };
  switch (rule) {
    case 0: {
      const Pose held = dice.pose(0);
      return {RigidMotion::fixed(curve, Eigen::Quaterniond(held.linear())),
              {0, 1},
              [=](int, double u) { return at(casteljau(p, u)) * held; }};
    }
    case 1:
      return {RigidMotion::alongPath(curve), {0, 1}, [=](int, double u) {
                const Point d = casteljau({p[1] - p[0], p[2] - p[1], p[3] - p[2]}, u);
                return upright(casteljau(p, u), std::atan2(d.y(), d.x()));
              }};
    case 2:
      return {RigidMotion::alongPath(makePolyline(p, keys)),
              {0, keys[1], keys[1], 2, 2, 3},
              [=](int piece, double u) {
                const auto yaw = [&](int k) {
                  return std::atan2(p[k + 1].y() - p[k].y(), p[k + 1].x() - p[k].x());
                };
                const int i = piece / 2;
                if (piece % 2 == 0) return upright(line(i, u), yaw(i));
                return upright(p[i + 1], yaw(i) + u * shortWay(yaw(i + 1) - yaw(i)));
              }};
    case 3:
      return drawReedsShepp(dice);
    case 4: {
      const std::vector<double> yaws{dice.in(-9, 9), dice.in(-9, 9), dice.in(-9, 9),
                                     dice.in(-9, 9)};
      return {RigidMotion::withYaws(makePolyline(p, keys), yaws, keys), keys, [=](int i, double u) {
                return upright(line(i, u), yaws[i] + u * shortWay(yaws[i + 1] - yaws[i]));
              }};
    }
    case 5: {
      const std::vector<Point> yaws = dice.points(3, 5);
      return {RigidMotion::withYawCurve(curve, std::make_shared<Bezier>(yaws)),
              {0, 1},
              [=](int, double u) { return upright(casteljau(p, u), casteljau(yaws, u).x()); }};
    }
    case 6: {
      std::vector<Eigen::Quaterniond> q(4);
      for (Eigen::Quaterniond& key : q) key = dice.pose(0).linear();
      return {RigidMotion::withQuaternions(makePolyline(p, keys), q, keys), keys,
              [=](int i, double u) { return Pose(at(line(i, u)) * q[i].slerp(u, q[i + 1])); }};
    }
    default: {
      const double radius = dice.in(0.1, 3);
      const double end = dice.in(0.1, 6);
      return {RigidMotion::alongPath(makeCircularArc(p[0].head<2>(), radius, {0, end})),
              {0, end},
              [=](int, double u) {
                const double a = u * end;
                return upright(
                    {p[0].x() + radius * std::cos(a), p[0].y() + radius * std::sin(a), 0},
                    a + M_PI / 2);
              }};
    }
  }
}

using Extreme = std::function<Point(const Point&)>;

struct KnownBody {
  RigidBody body;
  Extreme extreme;  // A point of it that is farthest along a unit vector.
};

Extreme extremeOf(const std::vector<Point>& points) {
  return [points](const Point& n) {
    return *std::max_element(points.begin(), points.end(),
                             [&](const Point& a, const Point& b) { return n.dot(a) < n.dot(b); });
  };
}

// A star-shaped polygon, which is mostly concave.
KnownBody drawFootprint(Dice& dice, Interval heights) {
  std::vector<Eigen::Vector2d> corners;
  std::vector<Point> vertices;
  const int count = 4 + static_cast<int>(dice.engine() % 6);
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * M_PI * (i + dice.in(0, 0.8)) / count;
    corners.emplace_back(dice.in(0.1, 1) * Eigen::Vector2d(std::cos(angle), std::sin(angle)));
    for (const double z : {heights.lower, heights.upper}) {
      vertices.emplace_back(corners[i].x(), corners[i].y(), z);
    }
  }
  return {RigidBody::footprint(corners, heights), extremeOf(vertices)};
}

KnownBody drawBody(int kind, Dice& dice) {
  const Point size = dice.point(0.7).cwiseAbs().array() + 0.01;
  const double r = size.x();
  const double h = size.z();
  const Pose X = dice.pose(0.5);
  const auto posed = [&](const Geometry& shape, const Extreme& own) -> KnownBody {
    return {RigidBody({Object(shape, X)}),
            [=](const Point& n) -> Point { return X * own(X.linear().transpose() * n); }};
  };
  const auto rim = [r](const Point& n) -> Point { return r * Point(n.x(), n.y(), 0).normalized(); };
  const auto cap = [h](const Point& n) { return Point(0, 0, std::copysign(h, n.z())); };
  const Surface block = boxSurface(2 * size);
  switch (kind) {
    case 0:
      return posed(box(2 * size), extremeOf(block.vertices));
    case 1:
      return posed(sphere(r), [=](const Point& n) -> Point { return r * n; });
    case 2:
      return posed(capsule(r, 2 * h), [=](const Point& n) -> Point { return cap(n) + r * n; });
    case 3:
      return posed(cylinder(r, 2 * h), [=](const Point& n) -> Point { return cap(n) + rim(n); });
    case 4:
      return posed(cone(r, 2 * h), [=](const Point& n) {
        return extremeOf({{0, 0, h}, rim(n) - Point(0, 0, h)})(n);
      });
    case 5:
      return posed(ellipsoid(size), [=](const Point& n) -> Point {
        return size.cwiseProduct(size.cwiseProduct(n).normalized());
      });
    case 6:
      return posed(convex(block), extremeOf(block.vertices));
    case 7: {
      const Surface soup{dice.points(6, 0.7), {{0, 1, 2}, {1, 2, 3}, {3, 4, 5}, {0, 2, 5}}};
      return posed(mesh(soup), extremeOf(soup.vertices));
    }
    case 8: {
      const KnownBody a = drawBody(0, dice);
      const KnownBody b = drawBody(2, dice);
      return {RigidBody({a.body.shapes()[0], b.body.shapes()[0]}), [=](const Point& n) {
                return extremeOf({a.extreme(n), b.extreme(n)})(n);
              }};
    }
    default:
      return drawFootprint(dice, kind == 9 ? Interval{0, 0} : Interval{-r, h});
  }
}

Point extremeAt(const KnownBody& body, const Pose& X, const Point& n) {
  return X * body.extreme(X.linear().transpose() * n);
}

// Samples, and refines each local maximum by ternary search.
Point farthestSwept(const KnownMotion& motion, const KnownBody& body, const Point& n, int samples) {
  Point best = extremeAt(body, motion.pose(0, 0), n);
  for (int piece = 0; piece < motion.pieces(); ++piece) {
    const auto height = [&](double u) {
      const Point p = extremeAt(body, motion.pose(piece, u), n);
      if (n.dot(p) > n.dot(best)) best = p;
      return n.dot(p);
    };
    std::vector<double> heights(samples + 1);
    for (int i = 0; i <= samples; ++i) heights[i] = height(1.0 * i / samples);
    for (int i = 0; i <= samples; ++i) {
      const int before = std::max(i - 1, 0);
      const int after = std::min(i + 1, samples);
      if (heights[i] < std::max(heights[before], heights[after])) continue;
      Interval u{1.0 * before / samples, 1.0 * after / samples};
      while (u.width() > 1e-7) {
        const Interval inner{u.lower + 0.45 * u.width(), u.upper - 0.45 * u.width()};
        u = height(inner.lower) < height(inner.upper) ? Interval{inner.lower, u.upper}
                                                      : Interval{u.lower, inner.upper};
      }
    }
  }
  return best;
}

// It holds the point q, and nothing that is less far along n. For a grid, n is level.
Object drawBlocker(int kind, Dice& dice, const Point& q, const Point& n) {
  const double size = std::pow(10, dice.in(-3, 0));
  // The octant of positive coordinates points along n.
  const Pose corner(at(q) * Eigen::Quaterniond::FromTwoVectors(Point::Ones() + dice.point(0.9), n));
  std::vector<Point> octant = dice.points(30, 4 * size);
  for (Point& p : octant) p = p.cwiseAbs();
  octant[0].setZero();
  switch (kind) {
    case 0: {
      std::vector<std::int8_t> cells(std::size_t{40} * 30);
      for (std::int8_t& cell : cells) cell = dice.in(0, 1) < 0.3 ? 100 : 0;
      cells[0] = 100;
      const double yaw = std::atan2(n.y(), n.x()) - dice.in(0, M_PI / 2);
      return {std::make_shared<OccupancyGrid>(40, 30, size, cells),
              upright({q.x(), q.y(), 0}, yaw)};
    }
    case 1: {
      const double radius = dice.in(0, 1) < 0.5 ? 0 : size;
      return {std::make_shared<PointCloud>(octant, radius), at(radius * n) * corner};
    }
    case 2:
      for (Point& p : octant) p.array() += size / 2;
      return {octree(voxels(size, octant)), corner};
    case 3:
      return {mesh({octant, {{0, 1, 2}, {0, 3, 4}, {5, 6, 7}}}), corner};
    case 4:
      return {box(Point::Constant(2 * size)), corner * at(Point::Constant(size))};
    case 5:
      return {sphere(size), at(q + size * n)};
    default:
      return {halfspace(-n, 0), at(q)};
  }
}

std::size_t fromEnvironment(const char* name, std::size_t usual) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoul(text) : usual;
}

// Neighbouring seeds differ in every choice, and 616 of them make all the combinations.
struct BodyCase {
  explicit BodyCase(std::size_t seed)
      : dice{std::mt19937_64(seed)},
        blocker(static_cast<int>(seed % kBlockerKindCount)),
        motion(drawMotion(static_cast<int>(seed % kRuleCount), dice)),
        body(drawBody(static_cast<int>(seed % kBodyKindCount), dice)),
        X_WM(upright(dice.point(seed % 3 == 0 ? 1000 : 1), dice.in(-3, 3))),
        swept(std::make_shared<SweptBody>(body.body, motion.motion), X_WM),
        n(dice.direction()),
        gap(std::pow(10, dice.in(-5, 0))) {
    if (blocker == 0) n = Point(n.x(), n.y(), 0).normalized();
  }

  Object blockerAt(const Point& q) {
    return drawBlocker(blocker, dice, X_WM * q, X_WM.linear() * n);
  }

  Dice dice;
  int blocker;
  KnownMotion motion;
  KnownBody body;
  Pose X_WM;
  Object swept;
  Point n;
  double gap;
};

constexpr double kReferenceError = 1e-11;

void checkKnownGap(BodyCase& c) {
  Object obstacle = c.blockerAt(farthestSwept(c.motion, c.body, c.n, 24) + c.gap * c.n);
  Approach closest = closestApproach(c.swept, obstacle);
  ASSERT_LE(closest.lower, c.gap + kReferenceError);
  if (closest.upper < c.gap - 1e-9) {
    // The samples may have missed the highest maximum.
    obstacle = c.blockerAt(farthestSwept(c.motion, c.body, c.n, 20000) + c.gap * c.n);
    closest = closestApproach(c.swept, obstacle);
  }
  ASSERT_EQ(closest.status, Status::kDecided);
  EXPECT_LE(closest.lower, c.gap + kReferenceError);
  EXPECT_GE(closest.upper, c.gap - 1e-9);
  EXPECT_LE(closest.upper - closest.lower, 1.001e-6);
  EXPECT_EQ(checkClearance(c.swept, obstacle, c.gap + kReferenceError).verdict,
            Verdict::kViolation);
  EXPECT_EQ(checkClearance(c.swept, obstacle, c.gap - 3e-6).verdict, Verdict::kClear);
}

void checkKnownContact(BodyCase& c) {
  const int piece = static_cast<int>(c.dice.engine() % c.motion.pieces());
  const double u = c.dice.in(0, 1);
  const double t = c.motion.time(piece, u);
  const Point q = extremeAt(c.body, c.motion.pose(piece, u), c.n);
  const Object obstacle = c.blockerAt(q + (c.gap - kReferenceError) * c.n);
  const FirstViolation first = firstViolation(c.swept, obstacle, c.gap);
  EXPECT_EQ(first.verdict, Verdict::kViolation);
  EXPECT_LE(first.t, t + kReferenceError);
  // A point that is pushed in along n may still miss a flat or sharp body. A ball around q cannot.
  EXPECT_TRUE(collides(c.swept, Object(sphere(kReferenceError), at(c.X_WM * q))));
  EXPECT_LE(distanceOf(c.swept, c.blockerAt(q)).min_distance, kReferenceError);

  // A second body is there at that time, on its own clock.
  const KnownMotion motion = drawMotion(static_cast<int>(c.dice.engine() % kRuleCount), c.dice);
  const KnownBody body = drawBody(static_cast<int>(c.dice.engine() % kBodyKindCount), c.dice);
  const Point p = extremeAt(body, motion.pose(0, u), -c.n);
  const Object other(std::make_shared<SweptBody>(body.body, motion.motion),
                     c.X_WM * at(q + (c.gap - 1e-9) * c.n - p));
  const FirstViolation meeting =
      firstViolation(Vehicle{&c.swept}, Vehicle{&other, t - motion.time(0, u)}, c.gap);
  EXPECT_EQ(meeting.verdict, Verdict::kViolation);
  EXPECT_LE(meeting.t, t + kReferenceError);
}

TEST(SweptBodyProperty, KeepsGapsAndContactsThatAreMadeByConstruction) {
  const std::size_t first = fromEnvironment("FCL_CURVES_BODY_SEED", 0);
  const std::size_t count = fromEnvironment("FCL_CURVES_BODY_CASES", 616);
  for (std::size_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    BodyCase c(seed);
    checkKnownGap(c);
    checkKnownContact(c);
  }
}

// The tip of a lance meets a point that is placed along the exact curve's secant.
TEST(SweptBodyProperty, HeadsAlongEveryFamilyThatKnowsItsDirection) {
  const RigidBody tip({Object(sphere(0), at({1, 0, 0}))});
  int checked = 0;
  for (const CurveFamily& family : curveFamilies()) {
    for (unsigned seed = 0; seed < 6; ++seed) {
      SCOPED_TRACE(std::string(family.name) + ", seed " + std::to_string(seed));
      Dice dice{std::mt19937_64(seed)};
      const ReferenceCurve path = family.generate(dice.engine, 1, Point::Zero());
      std::optional<RigidMotion> motion;
      try {
        motion = RigidMotion::alongPath(path.curve);
      } catch (const std::invalid_argument& error) {
        EXPECT_NE(std::string(error.what()).find("give the yaw"), std::string::npos)
            << error.what();
        continue;
      }
      const Interval domain = path.curve->domain();
      const double t = domain.lower + dice.in(0.1, 0.9) * domain.width();
      const double h = 1e-7 * domain.width();
      Point secant = (path.exact(t + h) - path.exact(t - h)).cast<double>();
      secant.z() = 0;
      if (path.unix_time || secant.norm() < 1e-10) continue;
      const Point heading = motion->pose(t).linear().col(0);
      const bool may_reverse = family.planar && heading.dot(secant) < 0;
      const Point ahead = (may_reverse ? -1 : 1) * secant.normalized();
      EXPECT_LT((heading - ahead).norm(), 1e-6);
      const Object speck(sphere(1e-6), at(path.exact(t).cast<double>() + ahead));
      const FirstViolation first =
          firstViolation(Object(std::make_shared<SweptBody>(tip, *motion)), speck, 0);
      EXPECT_NE(first.verdict, Verdict::kClear);
      EXPECT_LE(first.t, t);
      ++checked;
    }
  }
  EXPECT_GT(checked, 70);
}

}  // namespace
}  // namespace fcl_curves::test
