#include "curve/enclosure_algebra.h"

#include <algorithm>

#include "curve/interval_arithmetic.h"

namespace fcl_curves::detail {
namespace {

// Restores the margin for rounding that the few operations behind `spread` used up.
Eigen::Matrix3d inflated(Eigen::Matrix3d spread) {
  spread.diagonal() *= 1 + 24 * kEps;
  return spread;
}

// The exact sum t + offset, held within a domain.
struct ShiftedTime {
  Interval sliver;      // The doubles next to it, or twice the same.
  double fraction = 0;  // Its place in the sliver, within kEps.
  double held = 0;      // At least how far the sum lies outside the domain.

  ShiftedTime(double t, double offset, Interval domain) : sliver(exactSum(t, offset)) {
    const double sum = t + offset;
    const double rest = roundingOfSum(t, offset);
    if (sliver.lower < domain.lower || sliver.upper > domain.upper) {
      const double end = sliver.lower < domain.lower ? domain.lower : domain.upper;
      sliver = {end, end};
      held = std::abs(sum - end + rest) + 2 * kEps * (std::abs(sum - end) + std::abs(rest));
    } else if (rest != 0) {
      fraction = (sum - sliver.lower + rest) / sliver.width();
    }
  }

  // The contract holds between doubles too, so the point lies by the sliver's chord, however far
  // the curve moves there: on Unix times, or across a gap.
  Enclosure enclose(const Curve& curve) const {
    Enclosure arc = curve.enclose(sliver);
    if (sliver.width() == 0) return arc;
    const Eigen::Vector3d chord = arc.end - arc.start;
    return enclosePoint(arc.start + fraction * chord,
                        deviation(arc) + kEps * (magnitude(arc.start) + 3 * magnitude(chord)));
  }
};

}  // namespace

Enclosure enclosePoint(const Eigen::Vector3d& point, double error) {
  return {point, point, Eigen::Matrix3d::Zero(), error, 0};
}

// sqrt(s (1 - s)) <= 1/2, and n' S n <= trace S.
double deviation(const Enclosure& arc) {
  return (0.5 * std::sqrt(arc.spread.trace()) + arc.error + arc.slack) * kDiagonalInflation;
}

double diameter(const Enclosure& arc) {
  return magnitude(arc.end - arc.start) * (1 + 4 * kEps) + 2 * deviation(arc);
}

// (x + y)^2 <= (1 + k) x^2 + (1 + 1/k) y^2 for every k > 0. This k minimises the trace.
Eigen::Matrix3d addSpreads(const Eigen::Matrix3d& a, const Eigen::Matrix3d& b) {
  if (a.trace() == 0) return b;
  if (b.trace() == 0) return a;
  const double k = std::sqrt(b.trace()) / std::sqrt(a.trace());
  return inflated((1 + k) * a + (1 + 1 / k) * b);
}

// Linear interpolation errs by at most h^2 s (1 - s) / 2 max|n . psi''|, and s (1 - s) is at most
// sqrt(s (1 - s)) / 2. By Cauchy-Schwarz, (sum |n_i| r_i)^2 <= sum(r) sum(n_i^2 r_i).
Eigen::Matrix3d spreadFromAcceleration(double width, const Eigen::Vector3d& center,
                                       const Eigen::Vector3d& radius) {
  const double scale = 0.25 * width * width;
  const Eigen::Vector3d c = scale * center;
  const Eigen::Vector3d r = scale * radius;
  return inflated(addSpreads(c * c.transpose(), (r.sum() * r).asDiagonal()));
}

// Let the joint lie at the fraction f, and d off the long chord. At the fraction x of the first arc
// the curve is within x |n.d| + sqrt(x (1 - x)) w of the long chord. By Cauchy-Schwarz the square
// of that is at most s (1 - s) ((n.d)^2 / (f (1 - f)) + w^2 / f), with s = f x; the second arc
// likewise. Rounding: d errs by at most 4 kEps of its operands, which goes into the slack.
Enclosure concatenate(const Enclosure& first, double first_width, const Enclosure& second,
                      double second_width) {
  const double f = first_width / (first_width + second_width);
  const double g = second_width / (first_width + second_width);
  const Eigen::Vector3d& joint = f < g ? first.end : second.start;
  const Eigen::Vector3d d = joint - (g * first.start + f * second.end);

  Enclosure whole{first.start, second.end, Eigen::Matrix3d::Zero(),
                  larger(first.error, second.error), 0};
  const double rounding =
      4 * kEps * (magnitude(first.start) + magnitude(joint) + magnitude(second.end));
  whole.slack = larger(first.slack, second.slack) + magnitude(second.start - first.end) + rounding;
  if (f * g > kTiny) {
    whole.spread = inflated(d * d.transpose() / (f * g) + first.spread / f + second.spread / g);
  } else {
    // An arc that takes no time: every point of both is this close to every point of the chord.
    whole.slack += deviation(first) + deviation(second) + magnitude(first.end - first.start) +
                   magnitude(second.end - second.start);
  }
  return whole;
}

// A shift moves the chord's point by at most shift |chord|, and sqrt(s (1 - s)) by at most
// sqrt(shift). The new span's ends are then only known to within that much, plus the slack.
Enclosure retime(const Enclosure& arc, double shift) {
  if (shift == 0) return arc;
  shift = std::min(shift, 1.0);
  const double moved =
      (shift * magnitude(arc.end - arc.start) + std::sqrt(shift * arc.spread.trace())) *
      kDiagonalInflation;
  Enclosure result = arc;
  result.error += moved;
  return result;
}

// The arc over the slivers and all between them holds the shifted one, whose chord is a part of its
// chord: the same points at the same times, unless the curve is held. The fractions s and x of the
// two spans differ by at most `shift`, so sqrt(s (1 - s)) <= sqrt(x (1 - x)) + sqrt(shift). Moving
// the chord's ends onto the curve moves no point of it further than them. All of this shrinks with
// the span, so it is slack. Rounding: the part's ends err by 4 kEps of the arc's ends.
Enclosure encloseShifted(const Curve& curve, Interval span, double offset) {
  const Interval domain = curve.domain();
  const ShiftedTime first(span.lower, offset, domain);
  if (span.width() == 0) return first.enclose(curve);
  const ShiftedTime last(span.upper, offset, domain);
  const Interval outer{first.sliver.lower, last.sliver.upper};
  Enclosure arc = curve.enclose(outer);
  const double held = first.held + last.held;
  if (outer.width() == 0 || first.sliver.width() + last.sliver.width() + held == 0) return arc;

  const Enclosure head = first.enclose(curve);
  const Enclosure tail = last.enclose(curve);
  const Eigen::Vector3d chord = arc.end - arc.start;
  const double before = first.fraction * (first.sliver.width() / outer.width());
  const double after = (1 - last.fraction) * (last.sliver.width() / outer.width());
  const double lag = std::min(held / outer.width(), 1.0);
  const double lost = kEps * (first.sliver.width() + last.sliver.width()) / outer.width();
  const double shift = std::min(std::max(before, after) + lost + lag, 1.0);
  const double moved = std::max(magnitude(head.start - (arc.start + before * chord)),
                                magnitude(tail.end - (arc.end - after * chord)));
  Enclosure result{
      head.start, tail.end, arc.spread,
      larger(arc.error, larger(head.error, tail.error)) +
          4 * kEps * (magnitude(arc.start) + magnitude(arc.end)),
      arc.slack + moved + lag * magnitude(chord) + std::sqrt(shift * arc.spread.trace())};
  result.slack *= kDiagonalInflation;
  return result;
}

// The largest row sum of |L' L| bounds the square of the norm, and is 1 for a rotation. kTiny
// covers squares that underflow.
double largestStretch(const Eigen::Matrix3d& linear) {
  return std::sqrt((linear.transpose() * linear).cwiseAbs().rowwise().sum().maxCoeff()) *
             (1 + 8 * kEps) +
         kTiny;
}

// Rounding: a point errs by at most 2 kEps (|L| |p| + |translation|). Entry (i, j) of L S L' errs
// by a few kEps of v_i v_j, where v_i^2 <= 3 sum_k L_ik^2 S_kk; so does the allowance that S came
// with. Adding 3 * 3 * 48 kEps of that sum to the diagonal covers both. What underflow took
// from the arc is below kTiny, but the map may magnify it.
Enclosure transform(const Enclosure& arc, const Eigen::Matrix3d& linear,
                    const Eigen::Vector3d& translation) {
  const double norm = largestStretch(linear);
  const Eigen::Vector3d reach = arc.start.cwiseAbs().cwiseMax(arc.end.cwiseAbs());
  Enclosure result{linear * arc.start + translation, linear * arc.end + translation,
                   linear * arc.spread * linear.transpose(),
                   norm * (arc.error + kTiny) +
                       2 * kEps * ((linear.cwiseAbs() * reach).sum() + magnitude(translation)),
                   arc.slack == kInfinity ? kInfinity : norm * arc.slack};
  result.spread.diagonal() += 432 * kEps * (linear.cwiseAbs2() * arc.spread.diagonal());
  return result;
}

Enclosure subtract(const Enclosure& a, const Enclosure& b) {
  Enclosure result{a.start - b.start, a.end - b.end, addSpreads(a.spread, b.spread),
                   a.error + b.error, a.slack + b.slack};
  result.error += kEps * std::max(magnitude(result.start), magnitude(result.end));
  return result;
}

}  // namespace fcl_curves::detail
