#include "fcl_curves/curves/check.h"

#include <array>
#include <exception>
#include <random>

#include <Eigen/Cholesky>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "math/require.h"

namespace fcl_curves {
namespace {

using detail::kEps;
using detail::magnitude;
using detail::toText;

constexpr int kSteps = 16;

CurveFault fault(Interval span, double t, const std::string& cause) {
  return {span, t,
          "on the span [" + toText(span.lower) + ", " + toText(span.upper) +
              "], at t = " + toText(t) + ": " + cause};
}

// How far `offset` from the chord, at the fraction s of the span, lies outside the spread. The
// directions tried include the worst, which is the inverse of the spread applied to the offset.
double excess(const Enclosure& arc, double s, const Eigen::Vector3d& offset) {
  Eigen::Matrix3d form = arc.spread;
  form.diagonal() *= detail::kDiagonalInflation;
  const Eigen::Matrix3d regular = form + 1e-12 * form.trace() * Eigen::Matrix3d::Identity();
  const std::array<Eigen::Vector3d, 5> directions = {
      offset, regular.ldlt().solve(offset), Eigen::Vector3d::UnitX(), Eigen::Vector3d::UnitY(),
      Eigen::Vector3d::UnitZ()};
  double largest = 0;
  for (const Eigen::Vector3d& direction : directions) {
    const Eigen::Vector3d n = direction.normalized();
    const double width = std::sqrt(s * (1 - s) * std::max(n.dot(form * n), 0.0));
    largest = std::max(largest, std::abs(n.dot(offset)) - width);
  }
  return largest;
}

// A class that overrides enclose() alone states no length, and queries need none.
double statedLength(const Curve& curve, Interval span) {
  try {
    return curve.arcLengthBound(span);
  } catch (const detail::NoSpeedBound&) {
    return detail::kInfinity;
  }
}

// Compares the bounds over `span` with points along it. A point may be off by its own `error`.
std::optional<CurveFault> checkSpan(const Curve& curve, Interval span) {
  std::array<double, kSteps + 1> times{};
  std::array<Enclosure, kSteps + 1> samples;
  double length = 0;
  for (int i = 0; i <= kSteps; ++i) {
    const double t = times[i] =
        i == kSteps ? span.upper : std::min(span.lower + span.width() * i / kSteps, span.upper);
    const Eigen::Vector3d point = curve.point(t);
    if (!detail::isFinite(point)) return fault(span, t, "the point is " + toText(point));
    samples[i] = detail::enclosePoint(point, curve.enclose({t, t}).error);
    if (i == 0) continue;
    length += std::max(
        (point - samples[i - 1].start).norm() - samples[i].error - samples[i - 1].error, 0.0);
  }
  const double bound = statedLength(curve, span);
  if (!(bound >= length * (1 - 64 * kEps))) {
    return fault(span, span.upper,
                 "the arc is at least " + toText(length) + " long, but the stated bound gives " +
                     toText(bound));
  }

  const Enclosure arc = curve.enclose(span);
  if (!detail::isFinite(arc.start) || !detail::isFinite(arc.end) || arc.spread.hasNaN() ||
      !(arc.spread.diagonal().minCoeff() >= 0 && arc.error >= 0 && arc.slack >= 0)) {
    return fault(span, span.lower,
                 "the enclosure has a NaN, an end that is not finite or a negative size, as when "
                 "the stated bound is shorter than the chord");
  }
  for (int i = 0; i <= kSteps; ++i) {
    const double s = span.width() > 0 ? (times[i] - span.lower) / span.width() : 0;
    const Eigen::Vector3d chord = arc.end - arc.start;
    const Eigen::Vector3d offset = samples[i].start - arc.start - s * chord;
    const double allowed = arc.error + (i == 0 || i == kSteps ? 0 : arc.slack) + samples[i].error +
                           8 * kEps * (magnitude(chord) + magnitude(offset));
    const double outside = excess(arc, s, offset) - allowed;
    if (outside > 0) {
      return fault(span, times[i], "the point lies " + toText(outside) + " outside the enclosure");
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<CurveFault> findCurveFault(const Curve& curve, std::size_t spans) {
  std::mt19937_64 random;
  const auto uniform = [&] { return std::ldexp(static_cast<double>(random() >> 11U), -53); };
  Interval span;
  try {
    const Interval domain = span = curve.domain();
    detail::requireInterval("findCurveFault", "the domain", domain);
    for (std::size_t i = 0; i < spans; ++i) {
      if (auto found = checkSpan(curve, span)) return found;
      // Most spans are wide enough to show more than rounding, and some touch an end.
      const double width = domain.width() * std::pow(1e-9, detail::square(uniform()));
      const double place = std::clamp(1.1 * uniform() - 0.05, 0.0, 1.0);
      span.lower = std::min(domain.lower + place * (domain.width() - width), domain.upper);
      span.upper = std::min(span.lower + width, domain.upper);
    }
  } catch (const std::exception& exception) {
    return fault(span, span.lower, exception.what());
  }
  return std::nullopt;
}

}  // namespace fcl_curves
