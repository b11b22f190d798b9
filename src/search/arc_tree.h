#pragma once

#include "curve/parabola.h"
#include "math/arena.h"
#include "obstacle/arc.h"
#include "search/bezier_arcs.h"
#include "search/frame_change.h"

namespace fcl_curves::detail {

/// The arcs of one curve that a search has asked for, in the obstacle's frame. Each is enclosed
/// once, however many parts of the obstacle it is paired with.
class ArcTree {
 public:
  /// A point within `rounding_error` of the curve.
  struct Point {
    double t;
    Eigen::Vector3d position;
    double rounding_error;
  };

  class Cutter final : public ArcCutter {
   public:
    explicit Cutter(ArcTree& arcs) : arcs_(arcs) {}
    Arc* halves(Arc& arc) const override { return arcs_.halves(arc); }

   private:
    ArcTree& arcs_;
  };

  ArcTree(const Curve& curve, const FrameChange& frame) : curve_(curve), frame_(frame) {}

  /// Call it once. It and the others throw std::invalid_argument where the curve is not finite.
  Arc& root(Interval span) {
    Arc& arc = *arena_.take();
    return bezier_.start(curve_, span, frame_, arc) ? arc : fill(arc, span);
  }

  /// The arc's two parts, side by side. Null if it has no bound and cannot be cut either.
  Arc* halves(Arc& arc) {
    if (arc.halves != nullptr) return arc.halves;
    if (!bezier_.canHalve(arc) || isAtomic(arc)) return arc.halves = cut(arc);
    arc.halves = arena_.take(2);
    bezier_.halve(arc, arc.halves);
    return arc.halves;
  }

  /// The curve at the fraction `s` of the arc's span.
  Point pointOn(const Arc& arc, double s) const;

  /// None unless the curve knows that the arc is far closer to one than to its chord.
  std::optional<Parabola> parabolaOf(Arc& arc);

 private:
  static bool isAtomic(const Arc& arc) {
    const double middle = arc.span.middle();
    return !(middle > arc.span.lower && middle < arc.span.upper);
  }

  Arc& fill(Arc& arc, Interval span) const;
  Arc* cut(const Arc& arc);
  static void mend(Arc& arc, const Enclosure& enclosure);
  Arc* halveChord(const Arc& arc);

  const Curve& curve_;
  const FrameChange& frame_;
  BezierArcs bezier_;
  Arena<Arc, 64> arena_;
};

}  // namespace fcl_curves::detail
