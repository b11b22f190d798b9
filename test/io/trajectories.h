#pragma once

// Reads trajectories from bytes, for the tests of the path readers.

#include <string>
#include <vector>

#include "fcl_curves/io/trajectory.h"
#include "io/files.h"

namespace fcl_curves::test::paths {

inline std::vector<io::Trajectory> readAll(const std::string& bytes,
                                           const io::TrajectoryOptions& options = {}) {
  return io::readTrajectories(Scratch().write(bytes), options);
}

inline io::Trajectory readOne(const std::string& bytes, const io::TrajectoryOptions& options = {}) {
  const auto all = readAll(bytes, options);
  EXPECT_EQ(all.size(), 1U);
  return all.at(0);
}

inline io::TrajectoryOptions withColumns(const std::string& columns) {
  io::TrajectoryOptions options;
  options.columns = columns;
  return options;
}

inline void expectAt(const io::Trajectory& trajectory, double t, const Eigen::Vector3d& expected) {
  const Eigen::Vector3d point = trajectory.curve->point(t);
  EXPECT_LT((point - expected).norm(), 1e-12) << "at " << t << ": " << point.transpose();
}

inline void expectRefusalsWith(const io::TrajectoryOptions& options,
                               const std::vector<Refusal>& refusals) {
  expectRefusals([&](const std::string& file) { io::readTrajectories(file, options); }, refusals);
}

/// Matches notes of which one has this text.
inline auto hasNote(const std::string& text) { return testing::Contains(testing::HasSubstr(text)); }

}  // namespace fcl_curves::test::paths
