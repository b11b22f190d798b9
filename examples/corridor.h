#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include <octomap/OcTree.h>

#include "fcl_curves/curves/bspline.h"

// What the examples that fly through a map have in common.

/// A corridor along x from -4 to 16, 2.4 wide and 2.6 high, with a pillar at (9, 0.9).
inline std::shared_ptr<octomap::OcTree> buildCorridor() {
  auto map = std::make_shared<octomap::OcTree>(0.1);
  for (int x = -40; x < 160; ++x) {
    for (int y = -13; y <= 12; ++y) {
      for (int z = -1; z <= 26; ++z) {
        const bool shell = y == -13 || y == 12 || z == -1 || z == 26;
        const bool pillar = x >= 88 && x < 92 && y >= 7 && y < 11;
        if (shell || pillar) map->updateNode(0.1 * x + 0.05, 0.1 * y + 0.05, 0.1 * z + 0.05, true);
      }
    }
  }
  return map;
}

/// The cubic B-spline that starts and ends on its outer control points, one second per piece.
inline std::shared_ptr<fcl_curves::BSpline> cubicPath(const std::vector<Eigen::Vector3d>& points) {
  const int pieces = static_cast<int>(points.size()) - 3;
  std::vector<double> knots;
  for (int i = -3; i <= pieces + 3; ++i) knots.push_back(std::clamp(i, 0, pieces));
  return std::make_shared<fcl_curves::BSpline>(3, points, knots);
}
