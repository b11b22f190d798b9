// Usage: robot_benchmark [edges|trajectories|near-miss]

#include <cstdio>
#include <stdexcept>
#include <string>

#include "tables.h"

int main(int argc, char** argv) {
  try {
    const std::string only = argc > 1 ? argv[1] : "";
    if (!only.empty() && only != "edges" && only != "trajectories" && only != "near-miss") {
      throw std::invalid_argument("the tables are edges, trajectories and near-miss");
    }
    if (std::string(FCL_CURVES_SHARED_DIR).empty()) {
      std::fputs("Without the files of docs/data.md, only the example arm's edges are timed.\n",
                 stderr);
      fcl_curves::test::printEdgeTable();
      return 0;
    }
    // The planner seeds OMPL, which nothing may have used before.
    if (only.empty() || only == "trajectories") fcl_curves::test::printTrajectoryTable();
    if (only.empty() || only == "edges") fcl_curves::test::printEdgeTable();
    if (only.empty() || only == "near-miss") fcl_curves::test::printNearMissTable();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
