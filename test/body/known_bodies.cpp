#include "body/known_bodies.h"

namespace fcl_curves::test {
namespace {

double shortWay(double angle) { return std::atan2(std::sin(angle), std::cos(angle)); }

Point casteljau(std::vector<Point> points, double u) {
  for (; points.size() > 1; points.pop_back()) {
    for (std::size_t i = 0; i + 1 < points.size(); ++i)
      points[i] += u * (points[i + 1] - points[i]);
  }
  return points[0];
}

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

}  // namespace

Pose upright(const Point& position, double yaw) { return turned(yaw, Point::UnitZ(), position); }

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

}  // namespace fcl_curves::test
