#pragma once

#include <cstddef>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "fcl_curves/curve.h"

// Checks on a curve's parameters and size.

namespace fcl_curves::detail {

/// Throws std::invalid_argument unless `range` is finite and does not end before it begins.
void requireInterval(std::string_view who, std::string_view what, Interval range);

/// Throws std::invalid_argument unless `values` increase strictly. `what` names one of them.
void requireIncreasing(std::string_view who, std::string_view what,
                       const std::vector<double>& values);

/// Throws std::invalid_argument unless there are as many of `what` as there are points.
void requireOnePerPoint(std::string_view who, std::string_view what, std::size_t count,
                        std::size_t point_count);

/// Throws std::invalid_argument if the pieces need more control points than the library's limit.
void requireSize(std::string_view who, std::size_t piece_count, int degree);

/// What Curve::speedBound throws unless it is overridden.
struct NoSpeedBound : std::logic_error {
  using std::logic_error::logic_error;
};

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
