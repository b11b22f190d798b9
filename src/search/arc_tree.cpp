#include "search/arc_tree.h"

#include "curve/enclosure_algebra.h"
#include "curve/jerk.h"
#include "math/require.h"

namespace fcl_curves::detail {

Arc& ArcTree::fill(Arc& arc, Interval span) const {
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
  arc.rounding_error = enclosure.error + 12 * kEps * std::max(from, to) + kLeastRoundingError;
  arc.slack = enclosure.slack;
  arc.halves = nullptr;
  arc.polygon = nullptr;
  // One test for all that is not as it should be. NaN fails it.
  const double size =
      from + to + enclosure.error + arc.slack + arc.squares.sum() + magnitude(arc.products);
  if (!(size <= kHuge && std::min({enclosure.error, arc.slack, arc.squares.minCoeff()}) >= 0)) {
    mend(arc, enclosure);
  }
  return arc;
}

Arc* ArcTree::cut(const Arc& arc) {
  double at = curve_.splitPoint(arc.span);
  if (!(at > arc.span.lower && at < arc.span.upper)) {
    if (isAtomic(arc)) return halveChord(arc);
    at = arc.span.middle();
  }
  Arc* const halves = arena_.take(2);
  fill(halves[0], {arc.span.lower, at});
  fill(halves[1], {at, arc.span.upper});
  return halves;
}

// Points must be finite. Anything else that makes no sense leaves the arc without a bound.
void ArcTree::mend(Arc& arc, const Enclosure& enclosure) {
  if (!(magnitude(arc.start) + magnitude(arc.end) <= 16 * kHuge) ||
      !(enclosure.error >= 0 && enclosure.error <= 16 * kHuge)) {
    refuse("Curve", "it is not finite, or has no finite error, at an end of [" +
                        toText(arc.span.lower) + ", " + toText(arc.span.upper) + "]");
  }
  const double size = arc.squares.sum() + magnitude(arc.products) + square(arc.slack);
  if (size <= square(16 * kHuge) && arc.squares.minCoeff() >= 0 && arc.slack >= 0) return;
  arc.squares.setZero();
  arc.products.setZero();
  arc.slack = kInfinity;
}

// No double lies inside the span, yet the curve moves on between its ends, by far if they are Unix
// times. Both halves keep the span and take half the chord; the deviation from it becomes rounding
// error.
Arc* ArcTree::halveChord(const Arc& arc) {
  if (arc.slack == kInfinity) return nullptr;
  Arc* const halves = arena_.take(2);
  halves[0] = arc;
  halves[0].rounding_error += arc.deviation();
  if (arc.start != arc.end) halves[0].rounding_error += kEps * magnitude(arc.center());
  halves[0].squares.setZero();
  halves[0].products.setZero();
  halves[0].slack = 0;
  halves[0].polygon = nullptr;
  halves[1] = halves[0];
  halves[0].end = halves[1].start = arc.center();
  return halves;
}

ArcTree::Point ArcTree::pointOn(const Arc& arc, double s) const {
  if (s <= 0) return {arc.span.lower, arc.start, arc.rounding_error};
  if (isAtomic(arc) && arc.slack < kInfinity) {
    return {arc.span.lower, arc.start + s * arc.chord(), arc.rounding_error + arc.deviation()};
  }
  if (s >= 1) return {arc.span.upper, arc.end, arc.rounding_error};
  const double t = std::min(arc.span.lower + s * arc.span.width(), arc.span.upper);
  Arc point;
  fill(point, {t, t});
  return {t, point.start, point.rounding_error};
}

std::optional<Parabola> ArcTree::parabolaOf(Arc& arc) {
  double jerk = jerkOf(curve_, arc.span);
  if (frame_.rotation() != nullptr) jerk *= largestStretch(*frame_.rotation()) * (1 + 64 * kEps);
  // The remainder is about a hundredth of the jerk.
  if (!(jerk <= 64 * (arc.deviation() + arc.rounding_error))) return std::nullopt;
  const Arc* const two = halves(arc);
  if (two == nullptr) return std::nullopt;
  return Parabola::through({arc.span.lower, arc.start, arc.rounding_error},
                           {two[1].span.lower, two[1].start, two[1].rounding_error},
                           {arc.span.upper, arc.end, arc.rounding_error}, jerk);
}

}  // namespace fcl_curves::detail
