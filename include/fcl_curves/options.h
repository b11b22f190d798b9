#pragma once

#include <cstddef>
#include <optional>

#include <fcl/narrowphase/gjk_solver_type.h>

#include "fcl_curves/curve.h"

namespace fcl_curves {

/// What an octree's unmapped cells, and the space outside it, count as.
enum class UnknownSpace {
  kFree,      ///< FCL's rule: only occupied cells are obstacles.
  kOccupied,  ///< Only cells known to be free are free.
};

/// The number of bounds that one query may evaluate before it gives up.
inline constexpr std::size_t kDefaultBudget = 2'000'000;

/// Options of the library's own queries. A value that makes no sense (NaN, a negative tolerance, a
/// window outside the domain) makes the query throw std::invalid_argument.
struct QueryOptions {
  /// In model units. A distance is bracketed this tightly, and a clearance up to this far above a
  /// margin may count as a violation. A value finer than rounding allows is raised to that level.
  double tolerance = 1e-6;

  /// Restricts the query to these parameters of the curve, or these times of the vehicles.
  std::optional<Interval> window;

  /// Bounds time and memory. When it is spent the query is undecided, and what it says still holds.
  /// The step in progress is finished, and each obstacle gets its first bound.
  std::size_t budget = kDefaultBudget;

  /// Unset, the curve's GeometryOptions decide.
  std::optional<UnknownSpace> unknown_space;

  /// Whether an overlap has a negative distance, its depth, instead of zero.
  bool signed_distance = false;

  /// Whether the closed surfaces of an obstacle's mesh are solid, so that what lies inside is in
  /// contact. Unset, the curve's GeometryOptions decide; for a robot it is then false.
  std::optional<bool> solid_meshes = std::nullopt;

  /// False takes the nearest points of shapes from FCL's solver instead of our own routines. The
  /// bounds stay true, but are slower and less fine. Unset, the curve's GeometryOptions decide.
  std::optional<bool> shortcuts = std::nullopt;

  /// Which of FCL's solvers gives the nearest points that no shortcut does.
  fcl::GJKSolverType gjk_solver_type = fcl::GST_LIBCCD;
};

}  // namespace fcl_curves
