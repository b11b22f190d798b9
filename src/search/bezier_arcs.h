#pragma once

#include "curve/bernstein.h"
#include "math/arena.h"
#include "math/lanes.h"
#include "obstacle/arc.h"
#include "search/frame_change.h"

namespace fcl_curves::detail {

/// The fast way to the arcs of a Bezier curve. Each arc keeps its control points, in the obstacle's
/// frame, so that one pass of De Casteljau's algorithm gives both its halves; enclosing them afresh
/// takes four passes and two changes of frame.
class BezierArcs {
 public:
  /// Sets `arc` to the whole curve. False if the curve is no Bezier, or the span is not all of it.
  bool start(const Curve& curve, Interval span, const FrameChange& frame, Arc& arc);

  /// Whether halve() can take the arc. The store of control points is limited.
  bool canHalve(const Arc& arc) const { return arc.polygon != nullptr && polygons_left_ > 0; }

  /// The left half takes over the arc's control points. The span's middle must be exact.
  void halve(const Arc& arc, Arc* halves) {
    --polygons_left_;
    const double middle = arc.span.middle();
    halves[0].span = {arc.span.lower, middle};
    halves[1].span = {middle, arc.span.upper};
    halves[0].polygon = arc.polygon;
    halves[1].polygon = points_.take(degree_ + 1);
    for (Arc* const half : {halves, halves + 1}) {
      half->rounding_error = arc.rounding_error + error_per_halving_;
      half->slack = 0;
      half->halves = nullptr;
    }
    halve_(degree_, &origin_, halves);
  }

 private:
  struct alignas(32) Slot {
    double lanes[4];
  };

  Slot origin_;
  int degree_;
  int polygons_left_ = 4096;
  double error_per_halving_;
  void (*halve_)(int, const void*, Arc*);
  Arena<Slot, 416> points_;
};

}  // namespace fcl_curves::detail
