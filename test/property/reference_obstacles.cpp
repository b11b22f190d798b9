#include "property/reference_obstacles.h"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "fcl_curves/convex_polygon.h"
#include "fcl_curves/curves/vehicle_paths.h"

namespace fcl_curves::test {
namespace {

using Long = long double;

LongVector widen(const Point& p) { return p.cast<Long>(); }

Long toSegment(const LongVector& p, const LongVector& a, const LongVector& b) {
  const Long length2 = (b - a).squaredNorm();
  const Long s = length2 > 0 ? std::clamp((p - a).dot(b - a) / length2, 0.0L, 1.0L) : 0;
  return (p - a - s * (b - a)).norm();
}

// The normal equations for the foot of p in the triangle's plane. A sliver needs a wide Real.
template <typename Real>
Long toTriangle(const LongVector& p, const Point& a, const Point& b, const Point& c) {
  using Vector = std::array<Real, 3>;
  const auto from_a = [&](const LongVector& x) {
    return Vector{Real(x[0]) - a[0], Real(x[1]) - a[1], Real(x[2]) - a[2]};
  };
  const auto dot = [](const Vector& x, const Vector& y) -> Real {
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
  };
  const Vector u = from_a(widen(b));
  const Vector v = from_a(widen(c));
  const Vector w = from_a(p);
  Long least = std::min({toSegment(p, widen(a), widen(b)), toSegment(p, widen(b), widen(c)),
                         toSegment(p, widen(c), widen(a))});
  const Real determinant = dot(u, u) * dot(v, v) - dot(u, v) * dot(u, v);
  if (!(determinant > 0)) return least;
  const Real s = (dot(v, v) * dot(w, u) - dot(u, v) * dot(w, v)) / determinant;
  const Real t = (dot(u, u) * dot(w, v) - dot(u, v) * dot(w, u)) / determinant;
  if (s < 0 || t < 0 || s + t > 1) return least;
  const Vector rest{w[0] - s * u[0] - t * v[0], w[1] - s * u[1] - t * v[1],
                    w[2] - s * u[2] - t * v[2]};
  return std::min(least, std::sqrt(static_cast<Long>(dot(rest, rest))));
}

Long toSurface(const LongVector& p, const Surface& surface) {
  Long least = HUGE_VALL;
  const auto& v = surface.vertices;
  for (const auto& [a, b, c] : surface.triangles) {
    least = std::min(least, toTriangle<Long>(p, v[a], v[b], v[c]));
  }
  return least;
}

// From how far a point lies beyond each of some mutually perpendicular faces.
template <typename Vector>
Long beyondFaces(const Vector& excess) {
  return excess.cwiseMax(0).norm() + std::min(excess.maxCoeff(), 0.0L);
}

// Bisects for the Lagrange multiplier, measured from its pole.
Long toEllipsoid(const LongVector& p, const LongVector& radii) {
  const auto squares = radii.array().square();
  const Eigen::Array<Long, 3, 1> y = p.array().abs().max(1e-25L * radii.minCoeff());
  const auto foot = [&](Long u) -> Eigen::Array<Long, 3, 1> {
    return squares * y / (squares - squares.minCoeff() + u);
  };
  Long low = 1e-30L * squares.minCoeff();
  Long high = 2 * radii.maxCoeff() * y.sum();
  for (int step = 0; step < 75; ++step) {
    const Long middle = std::sqrt(low * high);
    ((foot(middle) / radii.array()).square().sum() > 1 ? low : high) = middle;
  }
  return std::copysign((foot(high) - y).matrix().norm(), high - squares.minCoeff());
}

ReferenceObstacle drawRound(int kind, double radius, double length) {
  const Long half = length / 2;
  const auto rho = [](const LongVector& p) { return p.head<2>().norm(); };
  const auto to_capsule = [=](const LongVector& p) {
    return toSegment(p, {0, 0, -half}, {0, 0, half}) - radius;
  };
  switch (kind) {
    case 0:
      return {"sphere", sphere(radius), [=](const LongVector& p) { return p.norm() - radius; }};
    case 1:
      return {"capsule", capsule(radius, length), to_capsule};
    case 2:
      return {
          "cylinder", cylinder(radius, length), [=](const LongVector& p) {
            return beyondFaces(Eigen::Matrix<Long, 2, 1>(rho(p) - radius, std::abs(p.z()) - half));
          }};
    case 3:
      return {"cone", cone(radius, length), [=](const LongVector& p) {
                const LongVector flat(rho(p), 0, p.z());
                const Long apart = std::min(toSegment(flat, {0, 0, -half}, {radius, 0, -half}),
                                            toSegment(flat, {radius, 0, -half}, {0, 0, half}));
                const bool inside =
                    std::abs(p.z()) < half && rho(p) * length < radius * (half - p.z());
                return inside ? -apart : apart;
              }};
    case 4:
      return {"straight curve",
              bezier({{0, 0, -length / 2}, {0, 0, length / 3}, {0, 0, length / 2}}, radius),
              to_capsule};
    default:
      return {"circle",
              tube(makeCircularArc({0, 0}, length, {0, 7}), radius / 8),
              [=](const LongVector& p) { return std::hypot(rho(p) - length, p.z()) - radius / 8; },
              {length, 0, 0}};
  }
}

ReferenceObstacle drawSliver(Random& random, double size) {
  const Point a = uniformPoint(random, size);
  const Point b = oneIn(random, 10) ? a : uniformPoint(random, size);
  const double height = oneIn(random, 2) ? size : size * std::pow(10, uniform(random, -17, 0));
  const Point c = a + uniform(random, -1, 2) * (b - a) + uniformPoint(random, height);
  return {"triangle", triangle(a, b, c),
          [=](const LongVector& p) {
            return toTriangle<boost::multiprecision::cpp_bin_float_50>(p, a, b, c);
          },
          (widen(a) + widen(b) + widen(c)) / 3};
}

ReferenceObstacle drawOctahedron(Random& random, double size) {
  Surface surface;
  const Pose turn = turned(uniform(random, 0, 6), uniformPoint(random, 1));
  for (int i = 0; i < 6; ++i) {
    surface.vertices.push_back(
        turn * Point((i % 2 * 2 - 1) * uniform(random, 0.1, 1) * size * Point::Unit(i / 2)));
  }
  for (int i = 0; i < 8; ++i) {
    surface.triangles.push_back({i & 1, 2 + (i >> 1 & 1), 4 + (i >> 2)});
  }
  return {"convex", convex(surface), [=](const LongVector& p) {
            bool inside = true;
            for (const auto& [a, b, c] : surface.triangles) {
              const LongVector corner = widen(surface.vertices[a]);
              const LongVector normal =
                  (widen(surface.vertices[b]) - corner).cross(widen(surface.vertices[c]) - corner);
              inside = inside && normal.dot(p - corner) * normal.dot(corner) < 0;
            }
            return inside ? -toSurface(p, surface) : toSurface(p, surface);
          }};
}

ReferenceObstacle drawPolygon(Random& random, double size) {
  const int count = 3 + static_cast<int>(random() % 9);
  std::vector<Eigen::Vector2d> corners;
  Surface fan{{{0, 0, 0}}, {}};
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * EIGEN_PI * (i + uniform(random, 0, 0.4)) / count;
    corners.emplace_back(size * std::cos(angle), 0.4 * size * std::sin(angle));
    fan.vertices.emplace_back(corners[i].x(), corners[i].y(), 0);
    fan.triangles.push_back({0, 1 + i, 1 + (i + 1) % count});
  }
  return {"polygon", std::make_shared<ConvexPolygon>(corners),
          [=](const LongVector& p) { return toSurface(p, fan); }};
}

ReferenceObstacle drawMesh(Random& random, double size) {
  Surface surface = oneIn(random, 2) ? gridSurface(2) : boxSurface({1, 1.5, 2});
  const double noise = oneIn(random, 2) ? 0 : 0.2;
  for (Point& vertex : surface.vertices) vertex = size * (vertex + uniformPoint(random, noise));
  const auto& [a, b, c] = surface.triangles[random() % 8];
  const auto& v = surface.vertices;
  return {"mesh", mesh(surface, kVolumeTypes[random() % kVolumeTypes.size()]),
          [=](const LongVector& p) { return toSurface(p, surface); },
          (widen(v[a]) + widen(v[b]) + widen(v[c])) / 3};
}

// Keys of alternating parity keep octomap from pruning cells into larger ones.
ReferenceObstacle drawOctree(Random& random, double size) {
  const double resolution = size / 3;
  const double shift = oneIn(random, 3) ? 30'000 : 0;
  std::vector<Point> points;
  std::vector<LongVector> centers;
  for (int i = 0; i < 12; ++i) {
    Point key = uniformPoint(random, 4).array().floor();
    key.z() = 2 * std::floor(key.z() / 2) + std::abs(std::fmod(key.x(), 2));
    key = key.array() + shift + 0.5;
    points.emplace_back(resolution * key);
    centers.emplace_back(resolution * widen(key));
  }
  return {"octree", octree(voxels(resolution, points)),
          [=](const LongVector& p) {
            Long least = HUGE_VALL;
            for (const LongVector& center : centers) {
              const LongVector excess = (p - center).array().abs() - resolution / 2.0L;
              least = std::min(least, beyondFaces(excess));
            }
            return least;
          },
          centers[0]};
}

}  // namespace

double uniform(Random& random, double low, double high) {
  return low + (high - low) * std::generate_canonical<double, 53>(random);
}

Point uniformPoint(Random& random, double size) {
  return Point::NullaryExpr([&] { return uniform(random, -size, size); });
}

bool oneIn(Random& random, unsigned count) { return random() % count == 0; }

ReferenceObstacle drawObstacle(int kind, Random& random, double size) {
  const Point sides = Point::NullaryExpr([&] {
    return size *
           (oneIn(random, 5) ? std::pow(10, uniform(random, -9, 0)) : uniform(random, 0.2, 1));
  });
  switch (kind) {
    case 6:
      return {"box", box(sides), [=](const LongVector& p) {
                return beyondFaces(LongVector(p.cwiseAbs() - widen(sides) / 2));
              }};
    case 7:
      return {"ellipsoid", ellipsoid(sides),
              [=](const LongVector& p) { return toEllipsoid(p, widen(sides)); }};
    case 8:
    case 9: {
      const Point normal(0, 0.6, 0.8);
      const auto height = [=](const LongVector& p) { return widen(normal).normalized().dot(p); };
      if (kind == 8) return {"halfspace", halfspace(normal, 0), height};
      return {"plane", plane(normal, 0), [=](const LongVector& p) { return std::abs(height(p)); }};
    }
    case 10:
      return drawSliver(random, size);
    case 11:
      return drawOctahedron(random, size);
    case 12:
      return drawPolygon(random, size);
    case 13:
      return drawMesh(random, size);
    case 14:
      return drawOctree(random, size);
    default:
      return drawRound(kind, oneIn(random, 10) ? 0 : sides.x(), sides.y());
  }
}

}  // namespace fcl_curves::test
