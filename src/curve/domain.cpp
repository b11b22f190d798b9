#include "curve/domain.h"

#include <algorithm>
#include <stdexcept>

#include "math/require.h"

namespace fcl_curves::detail {

void requireInterval(std::string_view who, std::string_view what, Interval range) {
  if (isFinite(range.lower) && isFinite(range.upper) && range.lower <= range.upper) return;
  refuse(who, std::string(what) + " is [" + toText(range.lower) + ", " + toText(range.upper) +
                  "], but must be finite and must not end before it begins");
}

void requireIncreasing(std::string_view who, std::string_view what,
                       const std::vector<double>& values) {
  requireFinite(who, what, values);
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] > values[i - 1]) continue;
    refuseValue(who, std::string(what) + " " + std::to_string(i), values[i],
                "more than the one before it, " + toText(values[i - 1]));
  }
}

void requireOnePerPoint(std::string_view who, std::string_view what, std::size_t count,
                        std::size_t point_count) {
  if (point_count == 0) refuse(who, "there are no points");
  if (count == point_count) return;
  refuse(who, std::to_string(point_count) + " points need as many " + std::string(what) +
                  ", but there are " + std::to_string(count));
}

void requireSize(std::string_view who, std::size_t piece_count, int degree) {
  constexpr std::size_t kMaxControlPoints = 20'000'000;
  if (piece_count <= kMaxControlPoints / (degree + 1)) return;
  refuse(who, std::to_string(piece_count) + " pieces of degree " + std::to_string(degree) +
                  " need more than the limit of 20 million Bezier control points");
}

double clampOrThrow(Interval domain, double t) {
  const double rounding = 4 * kEps * std::max(std::abs(domain.lower), std::abs(domain.upper));
  if (t >= domain.lower - rounding && t <= domain.upper + rounding) {
    return std::clamp(t, domain.lower, domain.upper);
  }
  throw std::out_of_range("Curve: parameter " + toText(t) + " is outside the domain [" +
                          toText(domain.lower) + ", " + toText(domain.upper) + "]");
}

void throwReversed(Interval span) {
  throw std::out_of_range("Curve: the span [" + toText(span.lower) + ", " + toText(span.upper) +
                          "] ends before it begins");
}

}  // namespace fcl_curves::detail
