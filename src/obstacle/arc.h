#pragma once

#include <algorithm>
#include <cmath>

#include "fcl_curves/curve.h"
#include "math/rounding.h"

// A piece of a curve with its arc-length ellipsoid: what obstacles take their lower bounds from.

namespace fcl_curves::detail {

/// Part of every arc's rounding error: it covers underflow in the products that make a bound.
inline constexpr double kLeastRoundingError = 1e-90;

/// An Enclosure in an obstacle's frame, laid out for the bounds that are taken from it.
struct Arc {
  Interval span;
  Eigen::Vector3d start;
  Eigen::Vector3d end;
  Eigen::Vector3d squares;   ///< The spread's diagonal, with its allowance for rounding.
  Eigen::Vector3d products;  ///< Twice its entries xy, yz and zx.
  /// The enclosure's error plus 12 kEps of the ends' magnitude, which covers their part in the
  /// rounding of lowest() and of an obstacle's nearest point and support plane.
  double rounding_error;
  double slack;   ///< Infinite if the curve gave no bound here.
  Arc* halves;    ///< The two parts, side by side, once they have been asked for.
  void* polygon;  ///< Its control points, if BezierArcs keeps them.

  Eigen::Vector3d center() const { return 0.5 * (start + end); }
  Eigen::Vector3d chord() const { return end - start; }

  /// n' spread n.
  double spread(const Eigen::Vector3d& n) const {
    return n.x() * (squares.x() * n.x() + products.x() * n.y()) +
           n.y() * (squares.y() * n.y() + products.y() * n.z()) +
           n.z() * (squares.z() * n.z() + products.z() * n.x());
  }

  /// The least n . x over the ellipsoid, for any n. The arc is within rounding error + slack of
  /// that.
  double lowest(const Eigen::Vector3d& n) const {
    const double from = n.dot(start);
    const double to = n.dot(end);
    return 0.5 * (from + to - std::sqrt(square(to - from) + spread(n)));
  }

  /// The arc is within this, plus rounding error, of its chord at equal parameters.
  double deviation() const { return 0.5 * std::sqrt(squares.sum()) + slack; }

  /// The arc is within this of center(), along an axis.
  double halfExtent(int axis) const {
    return 0.5 * std::sqrt(square(end[axis] - start[axis]) + squares[axis]) +
           (rounding_error + slack);
  }
};

/// Where arcs get their halves from.
class ArcCutter {
 public:
  /// Null if the arc cannot be cut.
  virtual Arc* halves(Arc& arc) const = 0;

 protected:
  ~ArcCutter() = default;
};

}  // namespace fcl_curves::detail
