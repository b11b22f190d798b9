#pragma once

#include <array>
#include <memory>
#include <random>
#include <vector>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/queries.h"

// The curves and obstacles of the experiments. The paper gives no placements, so these are ours.

namespace paper {

using CurvePointer = std::shared_ptr<const fcl_curves::Curve>;
using Corners = std::vector<Eigen::Vector2d>;
using Points = std::vector<Eigen::Vector3d>;

inline constexpr double kTolerance = 1e-10;

/// The paper's tolerance.
fcl_curves::QueryOptions tightOptions();

fcl::CollisionObjectd objectOf(const CurvePointer& curve);
fcl::CollisionObjectd objectOf(const Corners& polygon);

/// Points in the unit square, the same on every platform.
Points randomPoints(std::mt19937& random, int count);

/// A column of the paper's Table 2: a curve against another, or else against a polygon.
struct Pairing {
  const char* name;
  CurvePointer curve;
  CurvePointer other;
  Corners polygon;
  std::array<double, 3> paper_microseconds;  ///< Distance, tolerance and collision.
};

std::vector<Pairing> tableTwo();

/// A Bezier curve of degree 13 and a polygon, as in the paper's figure of the search.
Pairing searchScene();

struct Replanning {
  enum Outcome { kColliding, kTooClose, kFeasible };
  static constexpr double kMargin = 0.03;

  std::vector<Points> candidates;  ///< The control points of 1,000 quintics.
  std::array<Corners, 2> polygons;

  Replanning();

  /// Builds every candidate's curve and checks it.
  std::vector<Outcome> sort() const;
};

}  // namespace paper
