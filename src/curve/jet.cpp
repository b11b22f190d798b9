#include "fcl_curves/detail/jet.h"

#include "curve/interval_arithmetic.h"

namespace fcl_curves::detail {
namespace {

constexpr Interval kOne = {1, 1};

// Holds the exact value of sin, cos, exp, log or pow, given the C library's, which is assumed to
// err by at most two units in the last place. `exact` marks values that the C standard fixes.
Interval aroundLibraryValue(double value, bool exact) {
  const double margin =
      exact ? 0 : 3 * kEps * std::abs(value) + 2 * std::numeric_limits<double>::denorm_min();
  return checked({value - margin, value + margin});
}

Interval notNegative(Interval x) { return checked({std::max(x.lower, 0.0), x.upper}); }

// The range of a function that is monotonic on x, from its enclosures at single points.
template <typename Function>
Interval monotonic(Interval x, Function at) {
  return x.lower == x.upper ? checked(at(x.lower)) : hull(at(x.lower), at(x.upper));
}

Interval power(Interval x, double exponent) {
  if (!isDefined(x) || !std::isfinite(exponent)) return kUndefined;
  if (exponent == 0) return kOne;
  if (exponent == 1) return x;
  const bool holds_zero = x.lower <= 0 && x.upper >= 0;
  if (exponent < 0 && holds_zero) return kUndefined;
  // Repeated products keep exact powers exact. A negative base with a fractional exponent is NaN.
  Interval range = monotonic(x, [exponent](double base) {
    if (exponent < 2 || exponent > 8 || exponent != std::floor(exponent)) {
      return aroundLibraryValue(std::pow(base, exponent), base == 0 || std::abs(base) == 1);
    }
    Interval product = {base, base};
    for (int factors = 1; factors < exponent; ++factors) product = base * product;
    return product;
  });
  if (holds_zero) range = hull(range, {0, 0});
  return x.lower >= 0 ? notNegative(range) : range;
}

struct SineAndCosine {
  Interval sine;
  Interval cosine;
};

// An interval shorter than pi holds at most one extremum of each function, and does so if the other
// changes sign. Relative accuracy makes those signs right, so no multiple of pi is needed.
SineAndCosine sineAndCosine(Interval x) {
  if (!isDefined(x)) return {kUndefined, kUndefined};
  if (x.width() > 3) return {{-1, 1}, {-1, 1}};
  const auto at = [](double angle) {
    return SineAndCosine{aroundLibraryValue(std::sin(angle), angle == 0),
                         aroundLibraryValue(std::cos(angle), angle == 0)};
  };
  const SineAndCosine a = at(x.lower);
  const SineAndCosine b = x.lower == x.upper ? a : at(x.upper);
  const auto range = [](Interval ends, Interval first_slope, Interval last_slope) {
    const bool peak = first_slope.upper > 0 && last_slope.lower < 0;
    const bool trough = first_slope.lower < 0 && last_slope.upper > 0;
    return Interval{trough ? -1 : std::max(ends.lower, -1.0), peak ? 1 : std::min(ends.upper, 1.0)};
  };
  return {range(hull(a.sine, b.sine), a.cosine, b.cosine),
          range(hull(a.cosine, b.cosine), -a.sine, -b.sine)};
}

Jet constant(Interval value) {
  Jet result;
  result.value = value;
  return result;
}

Jet varying(Interval value, Interval first, Interval second) {
  Jet result = constant(value);
  result.first = first;
  result.second = second;
  result.varies = true;
  return result;
}

// The chain rule, given f, f' and f'' over x.value.
Jet compose(const Jet& x, Interval value, Interval first, Interval second) {
  return varying(value, first * x.first, second * power(x.first, 2) + first * x.second);
}

}  // namespace

Jet operator-(const Jet& x) {
  return x.varies ? varying(-x.value, -x.first, -x.second) : constant(-x.value);
}

Jet operator+(const Jet& x, const Jet& y) {
  if (!x.varies && !y.varies) return constant(x.value + y.value);
  return varying(x.value + y.value, x.first + y.first, x.second + y.second);
}

Jet operator-(const Jet& x, const Jet& y) { return x + -y; }

Jet operator*(const Jet& x, const Jet& y) {
  if (&x == &y) return pow(x, 2);  // Never negative, which a product of intervals can be.
  const Interval value = x.value * y.value;
  if (!x.varies && !y.varies) return constant(value);
  if (!x.varies) return varying(value, x.value * y.first, x.value * y.second);
  if (!y.varies) return varying(value, y.value * x.first, y.value * x.second);
  return varying(value, x.first * y.value + x.value * y.first,
                 x.second * y.value + 2 * (x.first * y.first) + x.value * y.second);
}

// Differentiate q y = x twice, and solve for the derivatives of q.
Jet operator/(const Jet& x, const Jet& y) {
  const Interval value = x.value / y.value;
  if (!x.varies && !y.varies) return constant(value);
  const Interval first = (x.first - value * y.first) / y.value;
  return varying(value, first, (x.second - 2 * (first * y.first) - value * y.second) / y.value);
}

Jet sin(const Jet& x) {
  const SineAndCosine f = sineAndCosine(x.value);
  return x.varies ? compose(x, f.sine, f.cosine, -f.sine) : constant(f.sine);
}

Jet cos(const Jet& x) {
  const SineAndCosine f = sineAndCosine(x.value);
  return x.varies ? compose(x, f.cosine, -f.sine, -f.cosine) : constant(f.cosine);
}

Jet exp(const Jet& x) {
  const Interval value = notNegative(
      monotonic(x.value, [](double at) { return aroundLibraryValue(std::exp(at), at == 0); }));
  return x.varies ? compose(x, value, value, value) : constant(value);
}

Jet log(const Jet& x) {
  const Interval value =
      monotonic(x.value, [](double at) { return aroundLibraryValue(std::log(at), at == 1); });
  if (!x.varies) return constant(value);
  const Interval slope = kOne / x.value;
  return compose(x, value, slope, -power(slope, 2));
}

Jet sqrt(const Jet& x) {
  const Interval value = monotonic(x.value, exactRoot);
  if (!x.varies) return constant(value);
  const Interval slope = Interval{0.5, 0.5} / value;
  return compose(x, value, slope, -0.5 * (slope / x.value));
}

Jet pow(const Jet& x, double exponent) {
  const Interval value = power(x.value, exponent);
  if (!x.varies || exponent == 0) return constant(value);
  if (exponent == 1) return x;
  // The lowered exponents may round. A power is monotonic in its exponent, so both ends do, unless
  // the base is negative.
  const auto lowered = [&](double step) {
    const Interval exponents = exactSum(exponent, -step);
    if (exponents.lower != exponents.upper && x.value.lower < 0) return kUndefined;
    return monotonic(exponents, [&](double each) { return power(x.value, each); });
  };
  return compose(x, value, exponent * lowered(1), exponent * exactSum(exponent, -1) * lowered(2));
}

}  // namespace fcl_curves::detail
