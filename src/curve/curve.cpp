#include "fcl_curves/curve.h"

#include <algorithm>

#include "curve/domain.h"
#include "curve/enclosure_algebra.h"
#include "curve/interval_arithmetic.h"

namespace fcl_curves {

using detail::kEps;
using detail::magnitude;

// The maximum over s of |s - 1/2| |n.c| + sqrt(s (1 - s)) w is sqrt((n.c)^2 + w^2) / 2. Rounding:
// the centre and n.c err by at most 2 kEps of the ends' magnitude.
double Enclosure::halfWidth(const Eigen::Vector3d& n) const {
  Eigen::Matrix3d form = spread;
  form.diagonal() *= detail::kDiagonalInflation;
  const double width = 0.5 * std::sqrt(detail::square(n.dot(end - start)) + n.dot(form * n));
  return (width + error + slack) * (1 + 4 * kEps) + 2 * kEps * (magnitude(start) + magnitude(end));
}

Curve::~Curve() = default;

Eigen::Vector3d Curve::derivative(double t) const {
  const Interval whole = domain();
  t = detail::inDomain(whole, t);
  const double step = std::max(1e-6 * whole.width(), 16 * kEps * std::abs(t));
  const Interval around{std::max(t - step, whole.lower), std::min(t + step, whole.upper)};
  if (around.width() == 0) return Eigen::Vector3d::Zero();
  return (point(around.upper) - point(around.lower)) / around.width();
}

double Curve::arcLengthBound(Interval span) const {
  const Interval whole = domain();
  span = detail::inDomain(whole, span);
  // The allowance for a difference of antiderivative values; see squaredSpeedIntegral.
  const double integral = squaredSpeedIntegral(span) + 64 * kEps * squaredSpeedIntegral(whole);
  return std::sqrt(span.width() * integral) * (1 + 4 * kEps);
}

// The spread's trace is u^2 - |chord|^2, so that times the identity is a spread. The difference
// cancels, so u is rounded up and the chord down before it is taken.
Enclosure Curve::enclose(Interval span) const {
  span = detail::inDomain(domain(), span);
  Enclosure arc{point(span.lower), point(span.upper), Eigen::Matrix3d::Zero(),
                detail::larger(pointError(span.lower), pointError(span.upper)), 0};
  const double length = Curve::arcLengthBound(span);
  const double chord = std::max((arc.end - arc.start).norm() * (1 - 4 * kEps) - 2 * arc.error, 0.0);
  // No arc is shorter than its chord: a claim that it is cannot be trusted, and NaN refuses it.
  arc.spread.diagonal().setConstant(length >= chord ? (length - chord) * (length + chord)
                                                    : std::numeric_limits<double>::quiet_NaN());
  return arc;
}

double Curve::splitPoint(Interval span) const { return span.middle(); }

double Curve::squaredSpeedIntegral(Interval span) const {
  return span.width() * detail::square(speedBound(span));
}

double Curve::speedBound(Interval /*span*/) const {
  throw detail::NoSpeedBound(
      "Curve: this class states no bound on its speed; override squaredSpeedIntegral or "
      "speedBound");
}

double Curve::pointError(double t) const {
  const Interval whole = domain();
  const double length = std::sqrt(whole.width() * squaredSpeedIntegral(whole));
  const double drift = whole.width() > 0 ? std::abs(t) * length / whole.width() : 0;
  return 64 * kEps * (magnitude(point(t)) + length + drift);
}

}  // namespace fcl_curves
