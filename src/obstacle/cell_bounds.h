#pragma once

#include "math/float_paths.h"
#include "obstacle/arc.h"
#include "obstacle/cell_tree.h"

// Lower bounds between an arc and the eight children of a CellTree's node, in floats and in units
// of cells.

namespace fcl_curves::detail {

/// From the origin to the nearest point of each box.
template <typename Path>
FCL_CURVES_INLINE Floats3 towardsBox(const Floats3& lower, const Floats3& upper) {
  return {Path::larger(lower.x, Path::smaller(upper.x, 0.0F)),
          Path::larger(lower.y, Path::smaller(upper.y, 0.0F)),
          Path::larger(lower.z, Path::smaller(upper.z, 0.0F))};
}

class CellArc {
 public:
  struct Bounds {
    Floats lower;  ///< At most the signed distance from the arc,
    Floats chord;  ///< and about the distance from its chord.
  };

  CellArc() = default;

  // Rounding, in kFloatUnit. The corners are exact, and the centre errs by 1 of itself. On each
  // axis on which d is not zero, the corner that gives it moves by 3 of |d| + |chord|, and the
  // chord by 1 of itself. The products, the roots and the quotient err by under 20 of |d| + |chord|
  // + the ellipsoid's width. The spread's terms may cancel, but they err by under 24 of its
  // diagonal's, for which that is grown. As |d| <= |gap| + size, the factor and the slack cover all
  // this twice.
  FCL_CURVES_INLINE CellArc(const Arc& arc, double per_cell) {
    const Eigen::Vector3d middle = per_cell * arc.center();
    const Eigen::Vector3d span = per_cell * arc.chord();
    const double area = square(per_cell);
    const double size = magnitude(middle) / 32 + magnitude(span) + area * arc.squares.sum() + 1;
    const double slack = 128 * kFloatUnit * size + per_cell * (arc.rounding_error + arc.slack);
    if (!(slack < 1e6)) {
      center_ = chord_ = squares_ = products_ = Eigen::Vector3f::Zero();
      per_length2_ = 0;
      slack_ = std::numeric_limits<float>::infinity();
      return;
    }
    center_ = middle.cast<float>();
    chord_ = span.cast<float>();
    squares_ = (area * (1 + 64 * kFloatUnit) * arc.squares).cast<float>();
    products_ = (area * arc.products).cast<float>();
    per_length2_ = static_cast<float>(1 / (span.squaredNorm() + 1e-12));
    slack_ = static_cast<float>(slack);
  }

  /// About how far the arc is from its chord.
  float deviation() const { return 0.5F * std::sqrt(squares_.sum()) + slack_; }

  float squaredLength() const { return chord_.squaredNorm(); }

  /// As boxBounds().
  template <typename Path>
  FCL_CURVES_INLINE Bounds bounds(const CellTree::Node& node) const {
    const Floats3 center = inAllLanes(center_);
    const Floats3 chord = inAllLanes(chord_);
    const Floats3 squares = inAllLanes(squares_);
    const Floats3 products = inAllLanes(products_);
    const Floats3 lower = node.lower - center;
    const Floats3 upper = node.upper - center;
    const Floats share = dot(towardsBox<Path>(lower, upper), chord) * per_length2_;
    const Floats along = Path::smaller(Path::larger(share, -0.5F), 0.5F);
    const Floats3 d = towardsBox<Path>(lower - along * chord, upper - along * chord);
    const Floats run = dot(d, chord);
    const Floats length2 = dot(d, d);
    Floats width = run * run + d.x * (squares.x * d.x + products.x * d.y) +
                   d.y * (squares.y * d.y + products.y * d.z) +
                   d.z * (squares.z * d.z + products.z * d.x);
    Floats length = length2;
    Path::takeRoot(width);
    Path::takeRoot(length);
    const Floats gap = (length2 + along * run - 0.5F * width) * ((1 - 0x1p-18F) / length) - slack_;
    const Floats3 sides = node.upper - node.lower;
    const Floats deepest = -0.5001F * Path::smaller(Path::smaller(sides.x, sides.y), sides.z);
    return {Path::select(Path::exceeds(length2, 1e-12F), Path::larger(gap, deepest), deepest),
            length};
  }

 private:
  Eigen::Vector3f center_;
  Eigen::Vector3f chord_;
  Eigen::Vector3f squares_;
  Eigen::Vector3f products_;
  float per_length2_;
  float slack_;
};

/// Sets the lower bounds for each of up to four arcs. Returns a byte for each, with the bits of the
/// children that may be within `reach`.
unsigned boundCells(const CellTree::Node& node, const Arc* arcs, int count, double per_cell,
                    float reach, Floats* bounds);

}  // namespace fcl_curves::detail
