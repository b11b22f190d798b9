// Plans, smooths and proves an arm's trajectory, and prints it as JointTrajectory YAML.
//
//   pipeline [ROBOT.urdf ROBOT.srdf SCENE.yaml REQUEST.yaml] > trajectory.yaml

#include <iostream>

#include "pipeline/steps.h"

namespace {

int run(const std::vector<std::string>& files) {
  const pipeline::Problem problem = pipeline::load(files[0], files[1], files[2], files[3]);
  for (const std::string& note : problem.scene.notes) std::cerr << "note: " << note << '\n';
  if (const auto cause = pipeline::findBadEnd(problem)) {
    std::cerr << *cause << '\n';
    return 1;
  }

  const std::vector<pipeline::Positions> path = pipeline::plan(problem, 60);
  if (path.empty()) {
    std::cerr << "RRTConnect found no path in 60 s\n";
    return 1;
  }
  std::cerr << "planned " << path.size() << " waypoints\n";

  fcl_curves::JointTrajectory trajectory = pipeline::smooth(problem, path);
  const std::optional<int> repairs = pipeline::prove(problem, trajectory);
  if (!repairs) {
    std::cerr << "the smoothed trajectory could not be proven clear\n";
    return 1;
  }
  std::cerr << "smoothed to " << trajectory.points.back().time << " s, with " << *repairs
            << " repair(s) where the spline was not clear\n";

  const auto closest =
      closestApproach(problem.motion(trajectory), problem.scene.obstacles(), problem.options);
  std::cerr << "proven clear";
  if (closest.witness) {
    std::cerr << ", by " << closest.lower << " m at t = " << closest.witness->t << " s between "
              << pipeline::pairOf(problem, closest);
  }
  std::cerr << '\n';
  fcl_curves::io::writeJointTrajectory(std::cout, trajectory);
  return std::cout.flush() ? 0 : 2;
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::string> files(argv + 1, argv + argc);
  if (files.empty()) {
    files = {ARM_DIR "/arm.urdf", ARM_DIR "/arm.srdf", ARM_DIR "/scene.yaml",
             ARM_DIR "/request.yaml"};
  }
  if (files.size() != 4) {
    std::cerr << "usage: pipeline [ROBOT.urdf ROBOT.srdf SCENE.yaml REQUEST.yaml]\n";
    return 2;
  }
  try {
    return run(files);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
