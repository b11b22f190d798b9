#pragma once

#include "math/quad.h"
#include "obstacle/arc.h"

// Lower bounds for the boxes of a tree, four pairs of an arc and a box at a time.

namespace fcl_curves::detail {

struct FourArcs {
  Quad3 center;
  Quad3 chord;
  Quad3 squares;
  Quad3 products;
  Quad reach;  ///< How far the arc may be outside its ellipsoid.

  FCL_CURVES_INLINE explicit FourArcs(const Four<Arc*>& arcs)
      : center(gather3(arcs, [](const Arc* arc) { return arc->center(); })),
        chord(gather3(arcs, [](const Arc* arc) { return arc->chord(); })),
        squares(gather3(arcs, [](const Arc* arc) { return arc->squares.data(); })),
        products(gather3(arcs, [](const Arc* arc) { return arc->products.data(); })),
        reach(gather(arcs, [](const Arc* arc) { return arc->rounding_error + arc->slack; })) {}

  /// As Arc::spread.
  FCL_CURVES_INLINE Quad spread(const Quad3& n) const {
    return n.x * (squares.x * n.x + products.x * n.y) + n.y * (squares.y * n.y + products.y * n.z) +
           n.z * (squares.z * n.z + products.z * n.x);
  }
};

/// The axes of boxes that are aligned with the obstacle's frame.
struct AlignedAxes {
  FCL_CURVES_INLINE static Quad3 toObstacle(const Quad3& v) { return v; }
};

struct TurnedAxes {
  Quad3 x, y, z;

  FCL_CURVES_INLINE Quad3 toBox(const Quad3& v) const { return {dot(x, v), dot(y, v), dot(z, v)}; }
  FCL_CURVES_INLINE Quad3 toObstacle(const Quad3& v) const { return v.x * x + v.y * y + v.z * z; }
};

/// From the nearest point of a box around the origin to `p`.
FCL_CURVES_INLINE Quad3 outside(const Quad3& p, const Quad3& half) {
  return p - Quad3{lesser(greater(p.x, -half.x), half.x), lesser(greater(p.y, -half.y), half.y),
                   lesser(greater(p.z, -half.z), half.z)};
}

/// At most the signed distance between each arc and its box, whose half sides are `half`. `center`
/// and `chord` are the arc's in the box's frame.
///
/// For any d, the gap along d between the ellipsoid and the box is such a bound. One round of
/// projecting the box and the chord on each other picks a good d. Rounding in terms of the box's
/// size and place is the caller's to allow for.
template <typename Axes>
FCL_CURVES_INLINE Quad boxBounds(const FourArcs& arcs, const Quad3& center, const Quad3& chord,
                                 const Quad3& half, const Axes& axes) {
  const Quad along = dot(outside(center, half), chord) * (1.0 / (dot(chord, chord) + kTiny));
  const Quad3 d = outside(center - lesser(greater(along, -0.5), 0.5) * chord, half);
  const Quad deepest = -lesser(lesser(half.x, half.y), half.z);
  const Quad length2 = dot(d, d);
  const Quad run = dot(d, chord);
  const Quad gap = dot(d, center) - dot(absolute(d), half) -
                   0.5 * root(run * run + arcs.spread(axes.toObstacle(d)));
  const Quad bound = greater(deepest, gap * (1.0 / root(greater(length2, 1e-120))) - arcs.reach);
  return length2.lanes < 1e-120 ? deepest.lanes : bound.lanes;
}

}  // namespace fcl_curves::detail
