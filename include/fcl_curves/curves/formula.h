#pragma once

#include <array>
#include <memory>
#include <tuple>
#include <utility>

#include "fcl_curves/curve.h"
#include "fcl_curves/detail/jet.h"

namespace fcl_curves {

/// The curve t -> formula(t) on [lower, upper], with bounds derived from the formula itself.
///
/// `formula` takes `auto t` and returns a std::array of three coordinates, or of two for the plane
/// z = 0. It may use + - * / with doubles, and unqualified calls of sin, cos, exp, log, sqrt and
/// pow with a constant exponent. It cannot branch on t. It is kept, and called from any thread that
/// runs a query, so it must always give the same result and outlive nothing that it refers to.
///
/// Throws std::invalid_argument, with the place, unless the formula is proven finite on the whole
/// domain. An exception from the formula passes through.
template <typename Formula>
std::shared_ptr<const Curve> makeFormulaCurve(Formula formula, double lower, double upper) {
  const auto coordinates = [formula = std::move(formula)](const detail::Jet& t) {
    const auto point = formula(t);
    constexpr auto kSize = std::tuple_size_v<decltype(point)>;
    static_assert(kSize == 2 || kSize == 3, "a formula returns two or three coordinates");
    if constexpr (kSize == 2) {
      return std::array<detail::Jet, 3>{point[0], point[1], 0.0};
    } else {
      return std::array<detail::Jet, 3>{point[0], point[1], point[2]};
    }
  };
  return detail::makeJetCurve(coordinates, {lower, upper});
}

}  // namespace fcl_curves
