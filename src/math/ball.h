#pragma once

#include <cmath>
#include <limits>

namespace fcl_curves::detail {

/// A number in the precision of `Real`, with a bound on its distance from the exact result of the
/// operations that made it. An operation errs by half of Real's epsilon; a whole one is added. The
/// radii's own rounding, a factor of 1 + 1e-9 at most, is left to whoever reads them.
template <typename Real>
struct Ball {
  Real value = 0;
  long double radius = 0;

  /// An exact number.
  Ball(double exact = 0) : value(exact) {}

  long double size() const { return std::abs(static_cast<long double>(value)); }

  friend Ball operator+(const Ball& a, const Ball& b) {
    return {a.value + b.value, a.radius + b.radius};
  }
  friend Ball operator-(const Ball& a, const Ball& b) {
    return {a.value - b.value, a.radius + b.radius};
  }
  friend Ball operator*(const Ball& a, const Ball& b) {
    return {a.value * b.value, a.radius * (b.size() + b.radius) + b.radius * a.size()};
  }
  /// The radius is infinite unless the divisor is clear of zero.
  friend Ball operator/(const Ball& a, const Ball& b) {
    const long double divisor = b.size();
    if (!(divisor > 2 * b.radius)) return {a.value, std::numeric_limits<long double>::infinity()};
    return {a.value / b.value, (a.radius + b.radius * a.size() / divisor) / (divisor - b.radius)};
  }

 private:
  Ball(const Real& rounded, long double inherited) : value(rounded) {
    static const auto epsilon = static_cast<long double>(std::numeric_limits<Real>::epsilon());
    radius = inherited + epsilon * size();
  }
};

}  // namespace fcl_curves::detail
