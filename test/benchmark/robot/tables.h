#pragma once

#include <algorithm>
#include <ctime>
#include <limits>

// The tables of the robot benchmark. Each is printed in Markdown.

namespace fcl_curves::test {

void printEdgeTable();
void printTrajectoryTable();
void printNearMissTable();

/// The least CPU time of some rounds, in seconds.
template <typename Run>
double leastSeconds(int rounds, const Run& run) {
  double least = std::numeric_limits<double>::infinity();
  for (int round = 0; round < rounds; ++round) {
    const std::clock_t start = std::clock();
    run();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

}  // namespace fcl_curves::test
