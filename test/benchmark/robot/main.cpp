// Usage: robot_benchmark [edges|trajectories|near-miss]

#include <cstdio>
#include <stdexcept>
#include <string>

#include "tables.h"

int main(int argc, char** argv) {
  if (std::string(FCL_CURVES_SHARED_DIR).empty()) {
    std::fputs("set FCL_CURVES_SHARED_DIR to the folder with the MotionBenchMaker data\n", stderr);
    return 2;
  }
  try {
    const std::string only = argc > 1 ? argv[1] : "";
    if (!only.empty() && only != "edges" && only != "trajectories" && only != "near-miss") {
      throw std::invalid_argument("the tables are edges, trajectories and near-miss");
    }
    if (only.empty() || only == "edges") fcl_curves::test::printEdgeTable();
    if (only.empty() || only == "trajectories") fcl_curves::test::printTrajectoryTable();
    if (only.empty() || only == "near-miss") fcl_curves::test::printNearMissTable();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
