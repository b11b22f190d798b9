// SciPy's PPoly and BPoly as Bezier pieces. SciPy gives the times of the joints, and their
// differences need not be doubles, so the change of basis starts from the times themselves. The
// bounds then hold for exactly the polynomials that SciPy's numbers define.

#include "curve/basis_change.h"
#include "curve/domain.h"
#include "math/require.h"
#include "python/bindings.h"

namespace fcl_curves::python {
namespace {

// `terms` run from the highest power down, on a clock that is zero at `origin`.
void appendPowerPiece(detail::BezierPieces& pieces, const std::vector<Eigen::Vector3d>& terms,
                      Interval span, double origin) {
  using Number = detail::Ball<long double>;
  const detail::BasisStep<long double> clock{Number(span.lower) - origin,
                                             Number(span.upper) - origin, 0.0};
  detail::BallPolygon<long double> polygon;
  for (int axis = 0; axis < 3; ++axis) {
    detail::Coefficients<long double> series;
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
      series.emplace_back((*term)[axis]);
    }
    polygon[axis] = detail::toBernstein(series, std::vector(pieces.degree, clock));
  }
  double size = 0;
  detail::appendPiece(pieces, std::move(polygon), span.upper, size);
}

// `coefficients` is pieces by terms by coordinates. The breaks may repeat, and may run backwards.
CurvePointer scipyPieces(py::handle coefficients, const std::vector<double>& breaks,
                         bool is_bernstein) {
  constexpr std::string_view kWho = "from_scipy";
  const Numbers numbers = numbersOf(coefficients);
  if (numbers.ndim() != 3 || !isPointSize(numbers.shape(2)) || numbers.size() == 0 ||
      numbers.shape(0) + 1 != static_cast<py::ssize_t>(breaks.size())) {
    refuseShape(numbers, "a piece between each two breakpoints");
  }
  if (numbers.shape(1) > static_cast<py::ssize_t>(detail::kMaxSeriesDegree) + 1) {
    detail::refuse(kWho, "the degree is above 100");
  }
  const std::size_t count = breaks.size() - 1;
  const bool backwards = breaks.back() < breaks.front();
  detail::BezierPieces pieces(kWho, count, static_cast<int>(numbers.shape(1)) - 1,
                              std::min(breaks.front(), breaks.back()));
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t i = backwards ? count - 1 - k : k;
    const Interval span{breaks[backwards ? i + 1 : i], breaks[backwards ? i : i + 1]};
    detail::requireInterval(kWho, "the span of piece " + std::to_string(i), span);
    if (span.width() == 0) continue;
    auto terms = pointsAt(numbers.data(i), numbers.shape(1), numbers.shape(2));
    detail::requireFinite(kWho, "piece " + std::to_string(i) + "'s coefficient", terms);
    if (!is_bernstein) {
      appendPowerPiece(pieces, terms, span, breaks[i]);
      continue;
    }
    if (backwards) std::reverse(terms.begin(), terms.end());
    pieces.points.insert(pieces.points.end(), terms.begin(), terms.end());
    pieces.breaks.push_back(span.upper);
    pieces.errors.push_back(0);
  }
  if (pieces.errors.empty()) detail::refuse(kWho, "all breakpoints are equal");
  return std::move(pieces).toCurve(kWho);
}

}  // namespace

void bindScipyPieces(py::module_& module) { module.def("scipy_pieces", scipyPieces); }

}  // namespace fcl_curves::python
