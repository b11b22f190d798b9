#pragma once

#include "curve/enclosure_algebra.h"
#include "math/arena.h"
#include "obstacle/arc.h"
#include "search/frame_change.h"

namespace fcl_curves::detail {

/// The arcs of one curve that a search has asked for, in the obstacle's frame. Each is enclosed
/// once, however many parts of the obstacle it is paired with.
class ArcTree {
 public:
  /// A point within `noise` of the curve.
  struct Point {
    double t;
    Eigen::Vector3d position;
    double noise;
  };

  ArcTree(const Curve& curve, const FrameChange& frame) : curve_(curve), frame_(frame) {}

  /// Throws std::invalid_argument where the curve is not finite, as the others do.
  Arc& enclose(Interval span) { return fill(*arena_.take(), span); }

  /// The arc's two parts, side by side. Null if it has no bound and cannot be cut either.
  Arc* halves(Arc& arc) {
    if (arc.halves != nullptr) return arc.halves;
    double cut = curve_.splitPoint(arc.span);
    if (!(cut > arc.span.lower && cut < arc.span.upper)) {
      if (isAtomic(arc)) return halveChord(arc);
      cut = arc.span.middle();
    }
    Arc* const halves = arena_.take(2);
    fill(halves[0], {arc.span.lower, cut});
    fill(halves[1], {cut, arc.span.upper});
    return arc.halves = halves;
  }

  /// The curve at the fraction `s` of the arc's span.
  Point pointOn(const Arc& arc, double s) const;

 private:
  static bool isAtomic(const Arc& arc) {
    const double middle = arc.span.middle();
    return !(middle > arc.span.lower && middle < arc.span.upper);
  }

  Arc& fill(Arc& arc, Interval span) const {
    Enclosure enclosure = curve_.enclose(span);
    frame_.apply(enclosure);
    const Eigen::Matrix3d& spread = enclosure.spread;
    arc.span = span;
    arc.start = enclosure.start;
    arc.end = enclosure.end;
    arc.squares = kDiagonalInflation * spread.diagonal();
    arc.products = {spread(0, 1) + spread(1, 0), spread(1, 2) + spread(2, 1),
                    spread(2, 0) + spread(0, 2)};
    const double from = magnitude(arc.start);
    const double to = magnitude(arc.end);
    // The last term covers underflow in the bounds' products.
    arc.noise = enclosure.error + 12 * kEps * std::max(from, to) + 1e-90;
    arc.slack = enclosure.slack;
    arc.halves = nullptr;
    // One test for all that is not as it should be. NaN fails it.
    const double size =
        from + to + enclosure.error + arc.slack + arc.squares.sum() + magnitude(arc.products);
    if (!(size <= kHuge && std::min({enclosure.error, arc.slack, arc.squares.minCoeff()}) >= 0)) {
      mend(arc, enclosure);
    }
    return arc;
  }

  static void mend(Arc& arc, const Enclosure& enclosure);
  Arc* halveChord(Arc& arc);

  const Curve& curve_;
  const FrameChange& frame_;
  Arena<Arc, 96> arena_;
};

}  // namespace fcl_curves::detail
