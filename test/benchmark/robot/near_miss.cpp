// A mesh arm that passes a thin mesh within millimetres. It uses the API of 0.1.0 alone, so that it
// can be built against that release too.

#include <cstdio>
#include <stdexcept>

#include "fcl_curves/robot/files.h"
#include "tables.h"

namespace fcl_curves::test {

void printNearMissTable() {
  const std::string robots = FCL_CURVES_SHARED_DIR "/data/robots/";
  const std::string files = FCL_CURVES_SHARED_DIR "/cases/field/moveit/slow_mesh_";
  const Robot panda = io::readUrdf(robots + "moveit_resources_panda_description/urdf/panda.urdf");
  const io::RobotScene scene =
      io::placeRobot(panda, io::readSrdf(robots + "panda/panda.srdf", panda),
                     {io::readScene(files + "scene.yaml")});
  const RobotMotion motion(scene.robot, io::readJointTrajectory(files + "motion.yaml"),
                           scene.state);
  RobotOptions options;
  options.allowed = scene.allowed;
  options.tolerance = 1e-4;
  const auto print = [](const char* name, const auto& query) {
    const double seconds = leastSeconds(15, [&] {
      if (query().verdict != Verdict::kClear)
        throw std::runtime_error("the near miss is not clear");
    });
    std::printf("| `%s` | %.2f |\n", name, 1e3 * seconds);
  };
  std::puts("\n| Near miss of a thin mesh | ms |\n|---|---|");
  print("checkClearance", [&] { return checkClearance(motion, scene.obstacles(), 0, options); });
  print("checkRobot", [&] { return checkRobot(motion, scene.obstacles(), 0, options); });
}

}  // namespace fcl_curves::test
