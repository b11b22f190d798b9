// Plain FCL calls on a curve, beside what users do today: capsules or spheres along it.

#include <fcl/geometry/shape/capsule.h>
#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/queries.h"
#include "workloads.h"

namespace fcl_curves::test {
namespace {

double curveDistance(const Quintic& points, double radius, const Object& obstacle) {
  fcl::DistanceResultd result;
  return fclDistance(candidate(points, radius), obstacle, fcl::DistanceRequestd(), result);
}

bool curveCollides(const Quintic& points, double radius, const Object& obstacle) {
  return collides(candidate(points, radius), obstacle);
}

// The peers allocate nothing: each moves one object along the curve.
class Sampler {
 public:
  explicit Sampler(double radius)
      : capsule_(std::make_shared<fcl::Capsuled>(radius, 1)),
        link_(capsule_),
        ball_(sphere(radius)) {}

  double distance(const Quintic& points, const Object& obstacle) {
    const fcl::DistanceRequestd request;
    fcl::DistanceResultd result;
    Point from = points[0];
    for (int i = 1; i <= 32; ++i) {
      const Point to = pointOn(points, i / 32.0);
      capsule_->lz = (to - from).norm();
      link_.setTransform(Eigen::Quaterniond::FromTwoVectors(Point::UnitZ(), to - from),
                         0.5 * (from + to));
      fclDistance(link_, obstacle, request, result);
      from = to;
    }
    return result.min_distance;
  }

  bool collides(const Quintic& points, const Object& obstacle) {
    const fcl::CollisionRequestd request;
    fcl::CollisionResultd result;
    for (int i = 0; i < 64; ++i) {
      ball_.setTranslation(pointOn(points, i / 63.0));
      if (fclCollide(ball_, obstacle, request, result) > 0) return true;
    }
    return false;
  }

 private:
  std::shared_ptr<fcl::Capsuled> capsule_;
  Object link_;
  Object ball_;
};

Contest distanceContest(const Workload& load) {
  const Object obstacle(load.obstacle());
  const double radius = load.radius;
  const auto sampler = std::make_shared<Sampler>(radius);
  std::vector<Quintic> clear;
  double worst = 0;
  std::size_t work = 0;
  for (const Quintic& points : load.curves()) {
    if (curveCollides(points, radius, obstacle)) continue;
    clear.push_back(points);
    work += closestApproach(candidate(points, radius), obstacle).work;
    worst = std::max(worst, std::abs(sampler->distance(points, obstacle) -
                                     curveDistance(points, radius, obstacle)));
  }
  return {clear.size(),
          [=] {
            for (const Quintic& points : clear) keep(curveDistance(points, radius, obstacle));
          },
          [=] {
            for (const Quintic& points : clear) keep(sampler->distance(points, obstacle));
          },
          std::to_string(work / clear.size()) + " bounds; capsules err by up to " + brief(worst) +
              " on " + std::to_string(clear.size()) + " clear curves"};
}

Contest collisionContest(const Workload& load) {
  const Object obstacle(load.obstacle());
  const double radius = load.radius;
  const auto sampler = std::make_shared<Sampler>(radius);
  const std::vector<Quintic> all = load.curves();
  int hits = 0;
  int missed = 0;
  std::size_t work = 0;
  for (const Quintic& points : all) {
    const bool hit = curveCollides(points, radius, obstacle);
    const bool sampled = sampler->collides(points, obstacle);
    if (sampled && !hit) throw std::logic_error("a sphere collides where the curve is clear");
    work += checkClearance(candidate(points, radius), obstacle, 0).work;
    hits += hit ? 1 : 0;
    missed += hit && !sampled ? 1 : 0;
  }
  return {all.size(),
          [=] {
            for (const Quintic& points : all) keep(curveCollides(points, radius, obstacle));
          },
          [=] {
            for (const Quintic& points : all) keep(sampler->collides(points, obstacle));
          },
          std::to_string(work / all.size()) + " bounds; spheres miss " + std::to_string(missed) +
              " of " + std::to_string(hits) + " collisions"};
}

}  // namespace

void addSamplingRows() {
  const auto env = [] { return mesh(readObj(dataFile("meshes/env.obj"))); };
  const auto cube = [] { return box({1, 1, 1}); };
  // clang-format off
  const std::vector<Workload> loads{
      {"Box", cube, 0.05, {-2, 0, 0}, {-2, 0, 0}, {0.8, 0, 0}, {0.5, 2, 2}},
      {"env.obj", env, 30, {-2800, -2500, 500}, {1200, 2500, 2500}, {300, 0, 0}, {150, 400, 400}},
      mapWorkload("geb079.bt"), mapWorkload("office.bt")};
  // clang-format on
  const Table table{"Against sampling", "Curve", "Samples"};
  for (const Workload& load : loads) {
    addRow(table, load.name + ", distance", [load] { return distanceContest(load); });
    addRow(table, load.name + ", collision", [load] { return collisionContest(load); });
  }
}

}  // namespace fcl_curves::test
