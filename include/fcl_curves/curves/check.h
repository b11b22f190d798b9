#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "fcl_curves/curve.h"

namespace fcl_curves {

/// A place where a curve breaks the contract in curve.h.
struct CurveFault {
  Interval span;        ///< The span for which the bound is false.
  double t = 0;         ///< A parameter in the span that shows it.
  std::string message;  ///< What is wrong and where, for a person.
};

/// For the tests of a class derived from Curve: compares its bounds with its own points on `spans`
/// spans, from the whole domain down to 1e-9 of it, and returns the first fault. An exception from
/// the curve is a fault too. Every call tries the same spans. Sampling can refute a bound, but
/// cannot prove it.
std::optional<CurveFault> findCurveFault(const Curve& curve, std::size_t spans = 2000);

}  // namespace fcl_curves
