// Twelve vehicles on a circle swap sides. All paths cross, so only equal times tell who meets.

#include <cmath>
#include <cstdio>
#include <deque>

#include "fcl_curves/fcl_curves.h"

int main() {
  constexpr int kCount = 12;
  std::deque<fcl::CollisionObjectd> paths;
  std::vector<fcl_curves::Vehicle> vehicles;
  for (int i = 0; i < kCount; ++i) {
    const Eigen::AngleAxisd turn(2 * M_PI * i / kCount, Eigen::Vector3d::UnitZ());
    const std::vector<Eigen::Vector3d> points{turn * Eigen::Vector3d(4, 0, 1),
                                              turn * Eigen::Vector3d(0, 0.3, 2),
                                              turn * Eigen::Vector3d(-5, 1.3, 1)};
    const Eigen::Vector3d rest = Eigen::Vector3d::Zero();
    const auto curve = fcl_curves::makeCubicSpline(points, {0, 3, 6}, rest, rest);
    vehicles.push_back(
        {&paths.emplace_back(std::make_shared<fcl_curves::CurveGeometry>(curve, 0.12))});
  }

  fcl_curves::VehicleOptions options;
  options.downwash = 2.5;
  for (const double delay : {0.0, 0.8}) {
    for (int i = 0; i < kCount; ++i) vehicles[i].time_offset = delay * i;
    const fcl_curves::SwarmReport report = fcl_curves::checkSwarm(vehicles, 0.1, options);
    std::printf("Starting %.1f s apart: %s, %zu pairs within 0.1 m\n", delay,
                report.verdict == fcl_curves::Verdict::kClear ? "clear" : "not clear",
                report.violations.size());
    if (report.closest && report.closest->approach.witness) {
      const auto& [first, second, approach] = *report.closest;
      std::printf("  closest: vehicles %zu and %zu, %.4f m at t = %.3f\n", first, second,
                  approach.lower, approach.witness->t);
    }
  }
}
