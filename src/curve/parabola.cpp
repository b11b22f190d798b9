#include "curve/parabola.h"

#include <algorithm>

#include "math/rounding.h"

namespace fcl_curves::detail {
namespace {

struct Least {
  double at;
  double value;
};

// Of 2 b x + a x^2, for x from -1 to 1.
Least leastOf(double b, double a) {
  if (a > std::abs(b)) return {-b / a, -b * (b / a)};
  return {b > 0 ? -1.0 : 1.0, a - 2 * std::abs(b)};
}

}  // namespace

// With the middle sample at the share f of the span, interpolation errs by the jerk times
// |x (x - f) (x - 1)| / 6, which is below 1 / 118. It carries the samples' errors, and those
// between the arc and its smooth stand-in, with a factor below 1.3. Rounding: f errs by 2 kEps, and
// the three vectors by 16 kEps of the points together.
std::optional<Parabola> Parabola::through(const Sample& start, const Sample& between,
                                          const Sample& end, double jerk) {
  const double f = (between.t - start.t) / (end.t - start.t);
  if (!(std::abs(f - 0.5) <= 0.01 && jerk <= kHuge)) return std::nullopt;
  const Eigen::Vector3d chord = end.point - start.point;
  const Eigen::Vector3d bulge = (between.point - start.point - f * chord) / (4 * f * (1 - f));
  const double size =
      std::max({magnitude(start.point), magnitude(between.point), magnitude(end.point)});
  return Parabola{
      start.point + 0.5 * chord + bulge, 0.5 * chord, -bulge,
      jerk / 118 + 3.7 * std::max({start.error, between.error, end.error}) + 32 * kEps * size};
}

Parabola Parabola::flattened() const {
  Parabola flat = *this;
  flat.middle.z() = flat.slope.z() = flat.bend.z() = 0;
  return flat;
}

// The difference of the two is d + (s u - t v) + (s^2 a - t^2 b). Its square is
//
//     |d|^2 + 2 (g s + h t) + A s^2 + 2 B s t + C t^2,
//
// plus four cubic terms, and a square that is left out. Along a valley of nearly constant distance
// that form is nearly singular, so t is let go anywhere, and the least over t is a form in s alone.
// Without a valley, the two variables are bounded apart. Rounding: each coefficient errs by 4 kEps
// of size^2, and the elimination by a few kEps of its own terms.
ParabolaGap gapBetween(const Parabola& first, const Parabola& second) {
  const Eigen::Vector3d d = first.middle - second.middle;
  const Eigen::Vector3d& u = first.slope;
  const Eigen::Vector3d& v = second.slope;
  const double g = d.dot(u);
  const double h = -d.dot(v);
  const double A = u.squaredNorm() + 2 * d.dot(first.bend);
  const double B = -u.dot(v);
  const double C = v.squaredNorm() - 2 * d.dot(second.bend);

  Least s = leastOf(g, A);
  Least t = leastOf(h, C);
  double least = s.value + t.value - 2 * std::abs(B);
  const auto eliminate = [&](double slope, double bend, double other_slope, double other_bend,
                             Least& kept, Least& gone) {
    if (!(other_bend > 0)) return;
    const double lost = square(std::abs(other_slope) + std::abs(B)) / other_bend;
    const Least rest = leastOf(slope - other_slope * (B / other_bend), bend - B * (B / other_bend));
    const double value = rest.value - other_slope * (other_slope / other_bend) - 16 * kEps * lost;
    if (!(value > least && lost < kInfinity)) return;
    least = value;
    kept.at = rest.at;
    gone.at = std::clamp(-(other_slope + B * rest.at) / other_bend, -1.0, 1.0);
  };
  eliminate(g, A, h, C, s, t);
  eliminate(h, C, g, A, t, s);

  const double cubic = std::abs(u.dot(first.bend)) + std::abs(u.dot(second.bend)) +
                       std::abs(v.dot(first.bend)) + std::abs(v.dot(second.bend));
  const double size =
      magnitude(d) + magnitude(u) + magnitude(v) + magnitude(first.bend) + magnitude(second.bend);
  const double squared = d.squaredNorm() + least - 2 * cubic - (64 * kEps * square(size) + kTiny);
  return {(squared > 0 ? std::sqrt(squared) : 0) - (first.remainder + second.remainder), s.at,
          t.at};
}

}  // namespace fcl_curves::detail
