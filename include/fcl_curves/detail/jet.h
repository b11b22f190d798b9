#pragma once

#include <array>
#include <functional>
#include <memory>

#include "fcl_curves/curve.h"

namespace fcl_curves::detail {

/// The number that a formula computes with: intervals that hold a function of t and its first two
/// derivatives over a span. An interval of NaNs stands for "undefined or unbounded somewhere".
///
/// The operations are compiled into the library, so the user's compiler flags cannot harm them.
struct Jet {
  /// A constant. Implicit, so that doubles mix with jets.
  Jet(double constant = 0) : value{constant, constant} {}

  Interval value;
  Interval first;
  Interval second;
  bool varies = false;  ///< If not, the derivatives are zero and are not computed.
};

Jet operator-(const Jet& x);
Jet operator+(const Jet& x, const Jet& y);
Jet operator-(const Jet& x, const Jet& y);
Jet operator*(const Jet& x, const Jet& y);
Jet operator/(const Jet& x, const Jet& y);

inline Jet operator+(const Jet& x) { return x; }
inline Jet& operator+=(Jet& x, const Jet& y) { return x = x + y; }
inline Jet& operator-=(Jet& x, const Jet& y) { return x = x - y; }
inline Jet& operator*=(Jet& x, const Jet& y) { return x = x * y; }
inline Jet& operator/=(Jet& x, const Jet& y) { return x = x / y; }

Jet sin(const Jet& x);
Jet cos(const Jet& x);
Jet exp(const Jet& x);
Jet log(const Jet& x);
Jet sqrt(const Jet& x);
/// An exponent that is not a whole number needs x >= 0.
Jet pow(const Jet& x, double exponent);

using JetFormula = std::function<std::array<Jet, 3>(const Jet&)>;

/// The part of makeFormulaCurve that does not depend on the formula's type.
std::shared_ptr<const Curve> makeJetCurve(JetFormula formula, Interval domain);

}  // namespace fcl_curves::detail
