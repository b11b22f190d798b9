#include "curve/domain.h"

#include <algorithm>
#include <stdexcept>

#include "math/require.h"

namespace fcl_curves::detail {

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
