#include "fcl_curves/curves/polynomial.h"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "curve/basis_change.h"
#include "curve/domain.h"
#include "math/require.h"

namespace fcl_curves {
namespace {

using detail::Ball;
using detail::BallPolygon;
using detail::BasisStep;
using detail::BezierPieces;
using detail::Coefficients;

using Wide = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<512, boost::multiprecision::digit_base_2>,
    boost::multiprecision::et_off>;

// Appends the polygon that `convert(Real())` returns: in long double or, where cancellation leaves
// that short of double precision, in 512 bits.
template <typename Convert>
void appendConverted(BezierPieces& pieces, double end, const Convert& convert) {
  const std::size_t count = pieces.errors.size();
  double size = 0;
  if (detail::appendPiece(pieces, convert(0.0L), end, size)) return;
  pieces.breaks.resize(count + 1);
  pieces.points.resize(count * (pieces.degree + 1));
  pieces.errors.resize(count);
  size = 0;
  detail::appendPiece(pieces, convert(Wide()), end, size);
}

// One coordinate of the first `count` vectors, padded with zeros.
template <typename Real>
Coefficients<Real> coordinate(const std::vector<Eigen::Vector3d>& vectors, int axis,
                              std::size_t count) {
  Coefficients<Real> result(count);
  for (std::size_t i = 0; i < std::min(count, vectors.size()); ++i) result[i] = vectors[i][axis];
  return result;
}

template <typename Real>
BallPolygon<Real> sumSeries(const std::vector<Eigen::Vector3d>& coefficients,
                            const std::vector<BasisStep<Real>>& steps) {
  BallPolygon<Real> polygon;
  for (int axis = 0; axis < 3; ++axis) {
    polygon[axis] = toBernstein(coordinate<Real>(coefficients, axis, steps.size() + 1), steps);
  }
  return polygon;
}

// Checks the terms of a polynomial, each named `what`, and returns its degree.
int requireTerms(std::string_view who, const std::string& what,
                 const std::vector<Eigen::Vector3d>& terms) {
  if (terms.empty()) detail::refuse(who, what + " 0 is missing: the list is empty");
  if (terms.size() > detail::kMaxSeriesDegree + 1) {
    detail::refuse(who, what + " " + std::to_string(terms.size() - 1) +
                            " is beyond the highest degree, which is 100");
  }
  detail::requireFinite(who, what, terms);
  return static_cast<int>(terms.size()) - 1;
}

void requireWideInterval(std::string_view who, Interval domain) {
  detail::requireInterval(who, "the domain", domain);
  detail::requirePositive(who, "the domain's width", domain.width());
}

// A series with p_(k+1) = (a x p_k - b p_(k-1)) / c, where recurrence(k) returns a, b and c.
std::shared_ptr<const Curve> makeOrthogonalSeries(std::string_view who,
                                                  const std::vector<Eigen::Vector3d>& coefficients,
                                                  Interval domain,
                                                  std::array<double, 3> (*recurrence)(double)) {
  BezierPieces pieces(who, 1, requireTerms(who, "coefficient", coefficients), domain.lower);
  requireWideInterval(who, domain);
  appendConverted(pieces, domain.upper, [&](auto precision) {
    using Number = Ball<decltype(precision)>;
    std::vector<BasisStep<decltype(precision)>> steps;
    for (int k = 0; k < pieces.degree; ++k) {
      const auto [a, b, c] = recurrence(k);
      steps.push_back({Number(-a) / c, Number(a) / c, Number(b) / c});
    }
    return sumSeries(coefficients, steps);
  });
  return std::move(pieces).toCurve(who);
}

}  // namespace

std::shared_ptr<const Curve> makePiecewisePolynomial(const std::vector<PolynomialPiece>& pieces,
                                                     double start_time) {
  constexpr std::string_view kWho = "makePiecewisePolynomial";
  if (pieces.empty()) detail::refuse(kWho, "there are no pieces");
  detail::requireFinite(kWho, "the start time", start_time);
  int degree = 0;
  std::vector<double> ends;
  long double elapsed = 0;
  for (const PolynomialPiece& piece : pieces) {
    const std::string name = "piece " + std::to_string(ends.size()) + "'s ";
    int own_degree = requireTerms(kWho, name + "coefficient", piece.coefficients);
    while (own_degree > 0 && piece.coefficients[own_degree].isZero(0)) --own_degree;
    degree = std::max(degree, own_degree);
    detail::requirePositive(kWho, name + "duration", piece.duration);
    elapsed += piece.duration;
    const double start = ends.empty() ? start_time : ends.back();
    detail::requireFinite(kWho, name + "end",
                          ends.emplace_back(static_cast<double>(start_time + elapsed)));
    if (ends.back() == start) {
      detail::refuseValue(kWho, name + "duration", piece.duration,
                          "enough to advance the time from " + detail::toText(start));
    }
  }

  BezierPieces converted(kWho, pieces.size(), degree, start_time);
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    appendConverted(converted, ends[i], [&](auto precision) {
      const BasisStep<decltype(precision)> own_clock{0.0, pieces[i].duration, 0.0};
      return sumSeries(pieces[i].coefficients, std::vector(degree, own_clock));
    });
    detail::requireSize(kWho, converted.errors.size(), degree);
  }
  return std::move(converted).toCurve(kWho);
}

// By Newton's divided differences, on the piece's own clock.
std::shared_ptr<const Curve> makeLagrangeInterpolant(const std::vector<Eigen::Vector3d>& points,
                                                     const std::vector<double>& nodes,
                                                     std::optional<Interval> domain) {
  constexpr std::string_view kWho = "makeLagrangeInterpolant";
  detail::requireOnePerPoint(kWho, "nodes", nodes.size(), points.size());
  const int degree = requireTerms(kWho, "point", points);
  detail::requireIncreasing(kWho, "node", nodes);
  if (degree == 0 && !domain) return detail::makeHover(points[0], nodes[0]);
  const Interval span = domain.value_or(Interval{nodes.front(), nodes.back()});
  requireWideInterval(kWho, span);

  BezierPieces pieces(kWho, 1, degree, span.lower);
  appendConverted(pieces, span.upper, [&](auto precision) {
    using Real = decltype(precision);
    const Ball<Real> width = Ball<Real>(span.upper) - span.lower;
    const auto between = [&](double from, double to) { return (Ball<Real>(to) - from) / width; };
    std::vector<BasisStep<Real>> steps;
    BallPolygon<Real> polygon;
    for (int axis = 0; axis < 3; ++axis) polygon[axis] = coordinate<Real>(points, axis, degree + 1);
    for (int k = 0; k < degree; ++k) {
      steps.push_back({between(nodes[k], span.lower), between(nodes[k], span.upper), 0.0});
      for (int i = degree; i > k; --i) {
        const Ball<Real> scale = width / (Ball<Real>(nodes[i]) - nodes[i - k - 1]);
        for (Coefficients<Real>& series : polygon) series[i] = (series[i] - series[i - 1]) * scale;
      }
    }
    for (Coefficients<Real>& series : polygon) series = toBernstein(series, steps);
    return polygon;
  });
  return std::move(pieces).toCurve(kWho);
}

std::shared_ptr<const Curve> makeLegendreSeries(const std::vector<Eigen::Vector3d>& coefficients,
                                                Interval domain) {
  return makeOrthogonalSeries("makeLegendreSeries", coefficients, domain, [](double k) {
    return std::array{2 * k + 1, k, k + 1};
  });
}

std::shared_ptr<const Curve> makeChebyshevSeries(const std::vector<Eigen::Vector3d>& coefficients,
                                                 Interval domain) {
  return makeOrthogonalSeries("makeChebyshevSeries", coefficients, domain, [](double k) {
    return std::array{k == 0 ? 1.0 : 2.0, 1.0, 1.0};
  });
}

}  // namespace fcl_curves
