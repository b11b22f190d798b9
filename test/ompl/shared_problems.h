#pragma once

#include <string>
#include <vector>

#include "pipeline/steps.h"

// The MotionBenchMaker problems in the shared data.

namespace fcl_curves::test {

struct SharedRobot {
  std::string name;
  std::string urdf;
  std::string srdf;
  std::string problems;  ///< How the folders of its problems end.
};

inline std::vector<SharedRobot> sharedRobots() {
  return {{"Panda, 59 spheres", "panda/panda_spherized.urdf", "panda/panda.srdf", "_panda"},
          {"UR5, 40 spheres", "ur5/ur5_spherized.urdf", "ur5/ur5.srdf", "_ur5"},
          {"Panda, 11 meshes", "moveit_resources_panda_description/urdf/panda.urdf",
           "panda/panda.srdf", "_panda"}};
}

/// Calls visit(name, problem) for each of the robot's ten problems.
template <typename Visit>
void forEachProblem(const std::string& shared_dir, const SharedRobot& robot, const Visit& visit) {
  const std::string robots = shared_dir + "/data/robots/";
  const std::string scenes = shared_dir + "/data/scenes/mbm/";
  for (const char* scenario : {"bookshelf_small", "bookshelf_thin", "box", "cage", "table_pick"}) {
    const std::string name = scenario + robot.problems;
    const std::string folder = scenes + name;
    for (const char* number : {"0001", "0002"}) {
      visit(name + " " + number, pipeline::load(robots + robot.urdf, robots + robot.srdf,
                                                folder + "/scene" + number + ".yaml",
                                                folder + "/request" + number + ".yaml"));
    }
  }
}

}  // namespace fcl_curves::test
