#include "fcl_curves/curves/bspline.h"

#include <algorithm>
#include <optional>

#include "curve/domain.h"
#include "curve/knots.h"
#include "curve/piecewise_bezier.h"
#include "math/require.h"

namespace fcl_curves {

struct BSpline::Data {
  int degree = 0;
  std::vector<Eigen::Vector3d> control_points;
  std::vector<double> knots;
  detail::Once converted;
  std::optional<detail::PiecewiseBezier> pieces;

  void convert() {
    std::vector<double> breaks{knots[degree]};
    std::vector<Eigen::Vector3d> points;
    std::vector<double> errors;
    points.reserve((control_points.size() - degree) * (degree + 1));
    for (std::size_t span = degree; span < control_points.size(); ++span) {
      if (knots[span] == knots[span + 1]) continue;
      // Work relative to a control point, so that far-off coordinates are rounded only once.
      const Eigen::Vector3d& origin = control_points[span - degree];
      double extent = 0;
      for (std::size_t i = span - degree; i <= span; ++i) {
        extent = std::max(extent, points.emplace_back(control_points[i] - origin).norm());
      }
      Eigen::Vector3d* const piece = &points[points.size() - degree - 1];
      detail::toBezierPiece(degree, knots, span, piece);
      for (int i = 0; i <= degree; ++i) piece[i] += origin;
      breaks.push_back(knots[span + 1]);
      errors.push_back(detail::kEps * ((5 * degree + 1) * extent + 0.5 * origin.norm()));
    }
    pieces.emplace(std::move(breaks), degree, std::move(points), std::move(errors));
  }
};

BSpline::BSpline(int degree, std::vector<Eigen::Vector3d> control_points, std::vector<double> knots)
    : data_(std::make_shared<Data>()) {
  detail::requireKnots("BSpline", degree, control_points.size(), knots);
  detail::requireFinite("BSpline", "control point", control_points);
  data_->degree = degree;
  data_->control_points = std::move(control_points);
  data_->knots = std::move(knots);
}

int BSpline::degree() const { return data_->degree; }
const std::vector<Eigen::Vector3d>& BSpline::controlPoints() const { return data_->control_points; }
const std::vector<double>& BSpline::knots() const { return data_->knots; }

const Curve& BSpline::pieces() const {
  data_->converted.run([this] { data_->convert(); });
  return *data_->pieces;
}

// The Cox-de Boor recursion: each weight of one degree is shared between two of the next.
std::vector<double> BSpline::basis(double t) const {
  t = detail::inDomain(domain(), t);
  const std::vector<double>& knot = knots();
  const auto after = t < domain().upper ? std::upper_bound(knot.begin(), knot.end(), t)
                                        : std::lower_bound(knot.begin(), knot.end(), t);
  const std::size_t span = after - knot.begin() - 1;
  std::vector<double> weights(controlPoints().size(), 0.0);
  weights[span] = 1;
  for (int level = 1; level <= degree(); ++level) {
    for (std::size_t i = span - level + 1; i <= span; ++i) {
      const double share = (t - knot[i]) / (knot[i + level] - knot[i]);
      weights[i - 1] += (1 - share) * weights[i];
      weights[i] *= share;
    }
  }
  return weights;
}

Interval BSpline::domain() const { return {knots()[degree()], knots()[controlPoints().size()]}; }
Eigen::Vector3d BSpline::point(double t) const { return pieces().point(t); }
Eigen::Vector3d BSpline::derivative(double t) const { return pieces().derivative(t); }
double BSpline::arcLengthBound(Interval span) const { return pieces().arcLengthBound(span); }
Enclosure BSpline::enclose(Interval span) const { return pieces().enclose(span); }
double BSpline::splitPoint(Interval span) const { return pieces().splitPoint(span); }

}  // namespace fcl_curves
