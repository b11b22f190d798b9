#include "tables.h"

#include <cstdio>
#include <stdexcept>
#include <string>

#include <fcl/geometry/shape/halfspace.h>
#include <fcl/geometry/shape/sphere.h>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "baselines.h"
#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/narrow_phase.h"
#include "measure.h"

namespace paper {
namespace {

using Eigen::Vector3d;
using fcl_curves::Approach;
using fcl_curves::Interval;

// Allocates only on failure, so that it may stand in what is measured.
void require(bool condition, const char* what, const char* subject = "") {
  if (!condition) throw std::runtime_error(std::string(what) + subject);
}

Approach distanceOf(const fcl::CollisionObjectd& curve, const fcl::CollisionObjectd& obstacle) {
  Approach approach = fcl_curves::closestApproach(curve, obstacle, tightOptions());
  require(approach.status == fcl_curves::Status::kDecided, "a distance is undecided");
  return approach;
}

// A curve of Table 1, on [0, 1], with the closed-form antiderivative of its squared speed.
template <typename Point, typename Antiderivative>
class ClosedForm final : public fcl_curves::Curve {
 public:
  ClosedForm(Point at, Antiderivative antiderivative) : at_(at), antiderivative_(antiderivative) {}
  Interval domain() const override { return {0, 1}; }
  Vector3d point(double t) const override { return at_(t); }

 private:
  double squaredSpeedIntegral(Interval span) const override {
    return antiderivative_(span.upper) - antiderivative_(span.lower);
  }

  Point at_;
  Antiderivative antiderivative_;
};

template <typename Speed>
void printArcLengthRow(double seconds, const char* name, const fcl_curves::Curve& curve,
                       Speed speed, double paper_quadrature, double paper_bound) {
  constexpr int kSpans = 100;
  std::mt19937 random(1);
  std::vector<Interval> spans;
  for (const Vector3d& ends : randomPoints(random, kSpans)) {
    spans.push_back({std::min(ends.x(), ends.y()), std::max(ends.x(), ends.y())});
  }
  std::array<double, kSpans> lengths{};
  std::array<double, kSpans> bounds{};
  const double quadrature = microseconds(seconds, [&] {
    for (int i = 0; i < kSpans; ++i) {
      lengths[i] = boost::math::quadrature::gauss_kronrod<double, 15>::integrate(
          speed, spans[i].lower, spans[i].upper, 0);
    }
  });
  const double bound = microseconds(seconds, [&] {
    for (int i = 0; i < kSpans; ++i) bounds[i] = curve.arcLengthBound(spans[i]);
  });
  double excess = 0;
  for (int i = 0; i < kSpans; ++i) {
    require(bounds[i] >= lengths[i], "the bound is below the length of ", name);
    excess = std::max(excess, bounds[i] / lengths[i] - 1);
  }
  std::printf("| %s | %.0f | %.0f | %.0f | %.0f | %.1f%% |\n", name, 1e3 * quadrature / kSpans,
              1e3 * bound / kSpans, paper_quadrature, paper_bound, 100 * excess);
}

void printArcLengths(double seconds) {
  std::puts(
      "\n| Curve | Quadrature, ns | Bound, ns | Paper's quadrature, ns | Paper's bound, ns "
      "| Largest excess of the bound |\n|---|--:|--:|--:|--:|--:|");
  printArcLengthRow(
      seconds, "(2 cos t, sin t)",
      ClosedForm([](double t) { return Vector3d(2 * std::cos(t), std::sin(t), 0); },
                 [](double t) { return 2.5 * t - 0.75 * std::sin(2 * t); }),
      [](double t) { return Vector3d(2 * std::sin(t), std::cos(t), 0).norm(); }, 1710.70, 58.02);
  printArcLengthRow(
      seconds, "(t³ + t, t)",
      ClosedForm([](double t) { return Vector3d(t * t * t + t, t, 0); },
                 [](double t) { return t * (2 + t * t * (2 + 1.8 * t * t)); }),
      [](double t) { return Vector3d(3 * t * t + 1, 1, 0).norm(); }, 1673.80, 44.69);
  printArcLengthRow(
      seconds, "(1 / (t + 1), t)",
      ClosedForm([](double t) { return Vector3d(1 / (t + 1), t, 0); },
                 [](double t) { return t - 1 / (3 * (t + 1) * (t + 1) * (t + 1)); }),
      [](double t) { return Vector3d(1 / ((t + 1) * (t + 1)), 1, 0).norm(); }, 2102.11, 38.43);
}

fcl::CollisionObjectd obstacleOf(const Pairing& pairing) {
  return pairing.other ? objectOf(pairing.other) : objectOf(pairing.polygon);
}

void printQueries(double seconds) {
  std::puts(
      "\n| Pair | Distance | Distance, µs | Tolerance, µs | Collision, µs | Paper's three, µs |\n"
      "|---|--:|--:|--:|--:|--:|");
  for (const Pairing& pairing : tableTwo()) {
    const fcl::CollisionObjectd curve = objectOf(pairing.curve);
    const fcl::CollisionObjectd obstacle = obstacleOf(pairing);
    const double gap = distanceOf(curve, obstacle).lower;
    const double distance = microseconds(seconds, [&] { distanceOf(curve, obstacle); });
    bool separated = true;
    const double tolerance = microseconds(seconds, [&] {
      separated = fcl_curves::checkClearance(curve, obstacle, gap / 2, tightOptions()).verdict ==
                  fcl_curves::Verdict::kClear;
    });
    fcl::CollisionRequestd request;
    request.gjk_tolerance = kTolerance;
    std::size_t contacts = 0;
    const double collision = microseconds(seconds, [&] {
      fcl::CollisionResultd result;
      contacts = fcl_curves::collide(&curve, &obstacle, request, result);
    });
    require(separated && contacts == 0, "the queries disagree on ", pairing.name);
    const auto& theirs = pairing.paper_microseconds;
    std::printf("| %s | %.9f | %.1f | %.1f | %.1f | %.0f / %.0f / %.0f |\n", pairing.name, gap,
                distance, tolerance, collision, theirs[0], theirs[1], theirs[2]);
  }
}

void printNodeRow(const char* name, const Approach& round, const Approach& ours) {
  require(std::abs(round.lower - ours.lower) <= kTolerance, "the two ellipsoids disagree on ",
          name);
  std::printf("| %s | %zu | %zu |\n", name, round.work, ours.work);
}

void printNodes() {
  std::puts("\n| Pair | Nodes with the round ellipsoid | Nodes with ours |\n|---|--:|--:|");
  const auto round = [](const CurvePointer& curve) {
    return objectOf(std::make_shared<RoundCurve>(curve));
  };
  for (const Pairing& pairing : tableTwo()) {
    printNodeRow(pairing.name,
                 distanceOf(round(pairing.curve),
                            pairing.other ? round(pairing.other) : obstacleOf(pairing)),
                 distanceOf(objectOf(pairing.curve), obstacleOf(pairing)));
  }
  const CurvePointer level = std::make_shared<fcl_curves::Bezier>(Replanning().candidates[0]);
  const fcl::CollisionObjectd floor(std::make_shared<fcl::Halfspaced>(Vector3d::UnitZ(), -1));
  printNodeRow("Level quintic, floor", distanceOf(round(level), floor),
               distanceOf(objectOf(level), floor));
}

void printDegrees(double seconds) {
  constexpr int kCurves = 10;
  std::puts(
      "\n| Degree | Distance, µs | Tolerance, µs | Collision, µs | Subdivision, µs "
      "| Distance, heap bytes | Subdivision, heap bytes |\n|--:|--:|--:|--:|--:|--:|--:|");
  struct Trial {
    Points control_points;
    fcl::CollisionObjectd curve;
    fcl::CollisionObjectd point;
    double gap;
  };
  std::mt19937 random(1);
  for (int degree = 5; degree <= 45; degree += 5) {
    std::vector<Trial> trials;
    for (int i = 0; i < kCurves; ++i) {
      const Points points = randomPoints(random, degree + 1);
      const fcl::Transform3d place(Eigen::Translation3d(randomPoints(random, 1)[0]));
      Trial& trial =
          trials.emplace_back(Trial{points,
                                    objectOf(std::make_shared<fcl_curves::Bezier>(points)),
                                    {std::make_shared<fcl::Sphered>(0), place},
                                    0});
      trial.gap = distanceOf(trial.curve, trial.point).lower;
    }
    const auto ours = [&] {
      for (const Trial& trial : trials) distanceOf(trial.curve, trial.point);
    };
    const auto keep = [&](double share) {
      for (const Trial& trial : trials) {
        fcl_curves::checkClearance(trial.curve, trial.point, share * trial.gap, tightOptions());
      }
    };
    const auto baseline = [&] {
      for (const Trial& trial : trials) {
        const double gap = subdivisionDistance(trial.control_points, trial.point.getTranslation());
        require(std::abs(gap - trial.gap) <= 2 * kTolerance, "subdivision disagrees");
      }
    };
    std::printf("| %d | %.1f | %.1f | %.1f | %.1f | %zu | %zu |\n", degree,
                microseconds(seconds, ours) / kCurves,
                microseconds(seconds, [&] { keep(0.5); }) / kCurves,
                microseconds(seconds, [&] { keep(0); }) / kCurves,
                microseconds(seconds, baseline) / kCurves, allocatedBytes(ours) / kCurves,
                allocatedBytes(baseline) / kCurves);
  }
}

void printReplanning(double seconds) {
  const Replanning scene;
  std::array<int, 3> counts{};
  for (const Replanning::Outcome outcome : scene.sort()) ++counts[outcome];
  std::printf(
      "\n| | Colliding | Too close | Feasible | Time, ms |\n|---|--:|--:|--:|--:|\n"
      "| Here | %d | %d | %d | %.2f |\n| Paper | 818 | 116 | 66 | 11.61 |\n",
      counts[0], counts[1], counts[2], microseconds(seconds, [&] { scene.sort(); }) / 1e3);
}

}  // namespace

void printTables(double seconds) {
  const char* const caveat = "The paper's times come from Julia on another machine.";
  std::printf("## Arc length (Table 1)\n\n%s\n", caveat);
  printArcLengths(seconds);
  std::printf("\n## Three queries (Table 2)\n\n%s\n", caveat);
  printQueries(seconds);
  std::puts("\n## Search nodes");
  printNodes();
  std::puts("\n## Bézier curves against a point");
  printDegrees(seconds);
  std::printf("\n## Replanning\n\n%s\n", caveat);
  printReplanning(seconds);
}

}  // namespace paper
