// Sets the robot queries beside FCL with a broad phase, sampled every 0.01 rad, on the trajectories
// that the pipeline example plans for the MotionBenchMaker problems.

#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "ompl/shared_problems.h"
#include "robot/sampled_robot.h"
#include "tables.h"

namespace fcl_curves::test {
namespace {

constexpr double kStep = 0.01;
constexpr int kRounds = 7;

// The least CPU time of some rounds, in milliseconds. `run` returns whether it found all clear.
template <typename Run>
double milliseconds(const Run& run) {
  return 1e3 * leastSeconds(kRounds, [&] {
           if (!run()) throw std::runtime_error("a proven trajectory is not clear");
         });
}

struct Totals {
  int trajectories = 0;
  double samples = 0;
  double sampling = 0;
  double proof = 0;
  double distance = 0;
  double least_ratio = std::numeric_limits<double>::infinity();
};

// FCL's time leaves out building its trees and interpolating the states. Ours leaves out nothing
// but loading the robot.
void measure(const pipeline::Problem& problem, const JointTrajectory& trajectory, Totals& totals) {
  const Obstacles obstacles = problem.scene.obstacles();
  SampledRobot sampled(problem.scene.robot, obstacles, problem.options);
  std::vector<std::vector<double>> states;
  for (const JointState& state : sample(trajectory, problem.scene.state, kStep)) {
    states.push_back(positionsOf(problem.scene.robot, state));
  }
  const double sampling = milliseconds([&] {
    return std::none_of(states.begin(), states.end(),
                        [&](const auto& positions) { return sampled.collides(positions); });
  });
  const double proof = milliseconds([&] {
    return checkClearance(problem.motion(trajectory), obstacles, 0, problem.options).verdict ==
           Verdict::kClear;
  });
  RobotOptions coarse = problem.options;
  coarse.tolerance = 1e-4;
  totals.distance += milliseconds([&] {
    return closestApproach(problem.motion(trajectory), obstacles, coarse).status ==
           Status::kDecided;
  });
  ++totals.trajectories;
  totals.samples += static_cast<double>(states.size());
  totals.sampling += sampling;
  totals.proof += proof;
  totals.least_ratio = std::min(totals.least_ratio, sampling / proof);
}

}  // namespace

void printTrajectoryTable() {
  std::puts(
      "\n| Robot | Trajectories | Samples | FCL sampled, ms | `checkClearance`, ms | Ratio "
      "| Least ratio | `closestApproach` to 1e-4, ms |\n|---|---|---|---|---|---|---|---|");
  for (const SharedRobot& robot : sharedRobots()) {
    Totals totals;
    forEachProblem(FCL_CURVES_SHARED_DIR, robot, [&](const std::string& name, const auto& problem) {
      if (const auto cause = pipeline::findBadEnd(problem)) {
        std::fprintf(stderr, "%s, %s: %s\n", robot.name.c_str(), name.c_str(), cause->c_str());
        return;
      }
      const std::vector<pipeline::Positions> path = pipeline::plan(problem, 300);
      if (path.empty()) throw std::runtime_error(name + ": no path was found");
      JointTrajectory trajectory = pipeline::smooth(problem, path);
      if (!pipeline::prove(problem, trajectory)) throw std::runtime_error(name + ": not proven");
      measure(problem, trajectory, totals);
    });
    const double count = totals.trajectories;
    std::printf("| %s | %d | %.0f | %.2f | %.3f | %.1f | %.1f | %.3f |\n", robot.name.c_str(),
                totals.trajectories, totals.samples / count, totals.sampling / count,
                totals.proof / count, totals.sampling / totals.proof, totals.least_ratio,
                totals.distance / count);
    std::fflush(stdout);
  }
}

}  // namespace fcl_curves::test
