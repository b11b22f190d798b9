#include "curve/basis_change.h"
#include "curve/bernstein.h"
#include "curve/domain.h"
#include "fcl_curves/curves/polynomial.h"
#include "math/require.h"

namespace fcl_curves {
namespace {

using Number = detail::Ball<long double>;
using ScalarPolynomial = detail::Coefficients<long double>;
using detail::RoundedPolygon;

// The speed is a polynomial too. `length` is the distance travelled, as the x of a Bezier curve.
class PythagoreanHodograph final : public detail::PiecewiseBezier {
 public:
  PythagoreanHodograph(const RoundedPolygon& curve, RoundedPolygon length)
      : PiecewiseBezier({0, 1}, static_cast<int>(curve.points.size()) - 1, curve.points,
                        {curve.error()}),
        length_(std::move(length)) {}

  double arcLengthBound(Interval span) const override {
    span = detail::inDomain(domain(), span);
    if (span.width() == 0) return 0;
    const Enclosure travel = detail::encloseBernstein(
        length_.points.data(), static_cast<int>(length_.points.size()) - 1, span);
    return (travel.end.x() - travel.start.x() + 2 * (travel.error + length_.error())) *
           (1 + 2 * detail::kEps);
  }

 private:
  RoundedPolygon length_;
};

ScalarPolynomial binomials(std::size_t degree) {
  ScalarPolynomial row = {1.0};
  while (row.size() <= degree) detail::raiseDegree(row);
  return row;
}

// The Bernstein coefficients of `start` plus the integral of a quadratic form in the preimage. In
// the basis u^i (1 - u)^(n - i) a product is a convolution, and form(p, q) is one of its terms.
template <typename Form>
ScalarPolynomial integrate(double start, const std::vector<Eigen::Quaterniond>& preimage,
                           Form form) {
  const ScalarPolynomial narrow = binomials(preimage.size() - 1);
  const ScalarPolynomial wide = binomials(2 * preimage.size() - 2);
  ScalarPolynomial derivative(wide.size());
  for (std::size_t i = 0; i < preimage.size(); ++i) {
    for (std::size_t j = 0; j < preimage.size(); ++j) {
      derivative[i + j] =
          derivative[i + j] + narrow[i] * narrow[j] * form(preimage[i], preimage[j]);
    }
  }
  ScalarPolynomial integral = {start};
  Number sum;
  for (std::size_t k = 0; k < wide.size(); ++k) {
    sum = sum + derivative[k] / (wide[k] * static_cast<double>(wide.size()));
    integral.push_back(start + sum);
  }
  return integral;
}

std::shared_ptr<const Curve> makeCurve(std::string_view who, const Eigen::Vector3d& start,
                                       const std::vector<Eigen::Quaterniond>& preimage) {
  detail::requireFinite(who, "the start", start);
  if (preimage.empty() || 2 * preimage.size() > detail::kMaxSeriesDegree) {
    detail::refuseValue(who, "the number of preimage coefficients",
                        static_cast<double>(preimage.size()), "from 1 to 50");
  }
  for (std::size_t i = 0; i < preimage.size(); ++i) {
    detail::requireFinite(who, "the squared norm of preimage coefficient " + std::to_string(i),
                          preimage[i].squaredNorm());
  }

  using Q = const Eigen::Quaterniond&;
  const auto times = [](double a, double b) { return Number(a) * b; };
  const auto along = [&](Q p, Q q) { return times(p.w(), q.w()) + times(p.x(), q.x()); };
  const auto across = [&](Q p, Q q) { return times(p.y(), q.y()) + times(p.z(), q.z()); };
  const auto x = [&](Q p, Q q) { return along(p, q) - across(p, q); };
  const auto y = [&](Q p, Q q) { return times(2 * p.w(), q.z()) + times(2 * p.x(), q.y()); };
  const auto z = [&](Q p, Q q) { return times(2 * p.x(), q.z()) - times(2 * p.w(), q.y()); };
  const auto speed = [&](Q p, Q q) { return along(p, q) + across(p, q); };
  const detail::BallPolygon<long double> curve = {integrate(start.x(), preimage, x),
                                                  integrate(start.y(), preimage, y),
                                                  integrate(start.z(), preimage, z)};
  const ScalarPolynomial zeros(curve[0].size());
  const detail::BallPolygon<long double> length = {integrate(0, preimage, speed), zeros, zeros};
  return std::make_shared<PythagoreanHodograph>(RoundedPolygon(curve), RoundedPolygon(length));
}

}  // namespace

std::shared_ptr<const Curve> makePythagoreanHodograph(
    const Eigen::Vector3d& start, const std::vector<Eigen::Quaterniond>& preimage) {
  return makeCurve("makePythagoreanHodograph", start, preimage);
}

// For A = u + v k, A i A* is (u^2 - v^2) i + 2 u v j.
std::shared_ptr<const Curve> makePlanarPythagoreanHodograph(
    const Eigen::Vector2d& start, const std::vector<std::complex<double>>& preimage) {
  std::vector<Eigen::Quaterniond> quaternions;
  quaternions.reserve(preimage.size());
  for (const std::complex<double>& w : preimage) quaternions.emplace_back(w.real(), 0, 0, w.imag());
  return makeCurve("makePlanarPythagoreanHodograph", {start.x(), start.y(), 0}, quaternions);
}

}  // namespace fcl_curves
