#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "fcl_curves/curve.h"
#include "math/rounding.h"

// Interval arithmetic that leaves the rounding mode alone. Each operation finds its own rounding
// error and steps outward only on that side, so exact results stay exact. A result is either
// finite, or NaN at both ends for "undefined or unbounded".

namespace fcl_curves::detail {

inline constexpr Interval kUndefined = {std::numeric_limits<double>::quiet_NaN(),
                                        std::numeric_limits<double>::quiet_NaN()};

inline bool isDefined(Interval x) { return std::isfinite(x.lower) && std::isfinite(x.upper); }
inline Interval checked(Interval x) { return isDefined(x) ? x : kUndefined; }
inline double largestMagnitude(Interval x) { return std::max(-x.lower, x.upper); }

/// The larger of two bounds. Unlike std::max it keeps a NaN in either place.
inline double larger(double a, double b) { return a < b || std::isnan(b) ? b : a; }

/// At least the distance from x.middle(), as computed, to each end.
inline double radiusOf(Interval x) {
  return std::max(x.middle() - x.lower, x.upper - x.middle()) * (1 + kEps);
}

/// The next double above a finite x; several times faster than std::nextafter.
inline double stepUp(double x) {
  if (x == 0) return std::numeric_limits<double>::denorm_min();
  std::int64_t bits = 0;
  std::memcpy(&bits, &x, sizeof x);
  bits += x > 0 ? 1 : -1;
  std::memcpy(&x, &bits, sizeof x);
  return x;
}

/// Holds the exact value that exceeds `rounded` by less than one step, with the sign of `excess`.
inline Interval around(double rounded, double excess) {
  if (!std::isfinite(rounded)) return kUndefined;
  return {excess < 0 ? -stepUp(-rounded) : rounded, excess > 0 ? stepUp(rounded) : rounded};
}

/// Holds a value of the given sign that is within one step of `rounded`. It serves near underflow,
/// where a rounding error is too small to compute.
inline Interval aroundSmall(double rounded, bool negative) {
  return negative ? Interval{-stepUp(-rounded), std::min(stepUp(rounded), 0.0)}
                  : Interval{std::max(-stepUp(-rounded), 0.0), stepUp(rounded)};
}

inline constexpr double kNearUnderflow = 1e-280;

/// The exact sum less the rounded one, by Knuth's two-sum.
inline double roundingOfSum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return (a - (sum - b_part)) + (b - b_part);
}

inline Interval exactSum(double a, double b) { return around(a + b, roundingOfSum(a, b)); }

inline Interval exactProduct(double a, double b) {
  const double product = a * b;
  if (std::abs(product) < kNearUnderflow) {
    return a == 0 || b == 0 ? Interval{0, 0} : aroundSmall(product, (a < 0) != (b < 0));
  }
  return around(product, std::fma(a, b, -product));
}

/// For b > 0.
inline Interval exactQuotient(double a, double b) {
  const double quotient = a / b;
  if (std::min(std::abs(a), std::abs(quotient)) < kNearUnderflow) {
    return a == 0 ? Interval{0, 0} : aroundSmall(quotient, a < 0);
  }
  return around(quotient, std::fma(-quotient, b, a));
}

inline Interval exactRoot(double a) {
  const double root = std::sqrt(a);
  if (a > 0 && a < kNearUnderflow) return aroundSmall(root, false);
  return around(root, std::fma(-root, root, a));
}

inline Interval hull(Interval x, Interval y) {
  if (!isDefined(x) || !isDefined(y)) return kUndefined;
  return {std::min(x.lower, y.lower), std::max(x.upper, y.upper)};
}

inline Interval operator-(Interval x) { return {-x.upper, -x.lower}; }

inline Interval operator+(Interval x, Interval y) {
  return checked({exactSum(x.lower, y.lower).lower, exactSum(x.upper, y.upper).upper});
}

inline Interval operator-(Interval x, Interval y) { return x + -y; }

inline Interval operator*(double a, Interval y) {
  if (y.lower == y.upper) return checked(exactProduct(a, y.lower));
  if (a < 0) std::swap(y.lower, y.upper);
  return checked({exactProduct(a, y.lower).lower, exactProduct(a, y.upper).upper});
}

inline Interval operator*(Interval x, Interval y) {
  if (x.lower == x.upper) return x.lower * y;
  if (y.lower == y.upper) return y.lower * x;
  return hull(x.lower * y, x.upper * y);
}

inline Interval operator/(Interval x, Interval y) {
  if (y.upper < 0) return -x / -y;
  if (!(y.lower > 0)) return kUndefined;
  return checked({exactQuotient(x.lower, x.lower < 0 ? y.lower : y.upper).lower,
                  exactQuotient(x.upper, x.upper < 0 ? y.upper : y.lower).upper});
}

}  // namespace fcl_curves::detail
