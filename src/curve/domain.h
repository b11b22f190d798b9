#pragma once

#include "fcl_curves/curve.h"

namespace fcl_curves::detail {

/// The slow path of inDomain.
double clampOrThrow(Interval domain, double t);

[[noreturn]] void throwReversed(Interval span);

/// Returns `t`. A value that misses the domain by rounding alone, as a + (b - a) * i / n may, is
/// moved to the nearer end; any other throws std::out_of_range.
inline double inDomain(Interval domain, double t) {
  return t >= domain.lower && t <= domain.upper ? t : clampOrThrow(domain, t);
}

inline Interval inDomain(Interval domain, Interval span) {
  if (span.lower > span.upper) throwReversed(span);
  return {inDomain(domain, span.lower), inDomain(domain, span.upper)};
}

}  // namespace fcl_curves::detail
