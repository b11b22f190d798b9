#pragma once

// The random quintic Béziers that the rows against sampling and against a distance field share.

#include "fcl_curves/curves/bezier.h"
#include "report.h"

namespace fcl_curves::test {

using Quintic = std::vector<Point>;

struct Workload {
  std::string name;
  std::function<Geometry()> obstacle;
  double radius;
  Point start_low;
  Point start_high;
  Point step;
  Point jitter;

  std::vector<Quintic> curves() const {
    std::mt19937 random = seededEngine();
    std::vector<Quintic> all(500);
    for (Quintic& points : all) {
      const Point start = uniform(random, start_low, start_high);
      for (int k = 0; k < 6; ++k) {
        points.emplace_back(start + k * step + uniform(random, -jitter, jitter));
      }
    }
    return all;
  }
};

/// Everything that a planner does for one candidate.
inline Object candidate(const Quintic& points, double radius) {
  return {std::make_shared<CurveGeometry>(std::make_shared<Bezier>(points), radius)};
}

inline Point pointOn(const Quintic& p, double t) {
  const double s = 1 - t;
  return s * s * s * (s * s * p[0] + 5 * s * t * p[1] + 10 * t * t * p[2]) +
         t * t * t * (10 * s * s * p[3] + 5 * s * t * p[4] + t * t * p[5]);
}

inline Workload mapWorkload(const std::string& name) {
  const auto map = [name] { return octreeFromFile(dataFile("maps/" + name)); };
  if (name == "geb079.bt")
    return {name, map, 0.2, {-3, 0, 1.25}, {20, 0, 1.25}, {1, 0, 0}, {0.3, 1.3, 0.95}};
  return {name, map, 0.15, {-20, -20, 1.3}, {20, 15, 1.3}, {0, 0.8, 0}, {1, 0.3, 0.6}};
}

}  // namespace fcl_curves::test
