#pragma once

#include <cmath>

namespace fcl_curves::detail {

/// sin(x) / x, and 1 at zero. A relative error e in x changes it by less than 1.1 e.
template <typename Real>
Real sinc(Real x) {
  return x == 0 ? 1 : std::sin(x) / x;
}

}  // namespace fcl_curves::detail
