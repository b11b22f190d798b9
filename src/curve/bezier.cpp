#include "fcl_curves/curves/bezier.h"

#include "curve/bernstein.h"
#include "curve/domain.h"
#include "math/require.h"

namespace fcl_curves {

Bezier::Bezier(std::vector<Eigen::Vector3d> control_points)
    : control_points_(std::move(control_points)) {
  if (control_points_.empty()) detail::refuse("Bezier", "there are no control points");
  if (control_points_.size() > detail::kMaxDegree + 1) {
    detail::refuseValue("Bezier", "the degree", static_cast<double>(control_points_.size() - 1),
                        "at most 500");
  }
  detail::requireFinite("Bezier", "control point", control_points_);
}

std::vector<double> Bezier::basis(double t) const {
  t = detail::inDomain(domain(), t);
  std::vector<double> weights(control_points_.size(), 0.0);
  weights[0] = 1;
  for (int level = 1; level <= degree(); ++level) {
    for (int i = level; i > 0; --i) weights[i] = (1 - t) * weights[i] + t * weights[i - 1];
    weights[0] *= 1 - t;
  }
  return weights;
}

Eigen::Vector3d Bezier::point(double t) const {
  return detail::bernsteinPoint(control_points_.data(), degree(), detail::inDomain(domain(), t));
}

Eigen::Vector3d Bezier::derivative(double t) const {
  return detail::bernsteinDerivative(control_points_.data(), degree(),
                                     detail::inDomain(domain(), t));
}

Enclosure Bezier::enclose(Interval span) const {
  return detail::encloseBernstein(control_points_.data(), degree(),
                                  detail::inDomain(domain(), span));
}

double Bezier::squaredSpeedIntegral(Interval span) const {
  return detail::bernsteinSquaredSpeedIntegral(control_points_.data(), degree(), span);
}

}  // namespace fcl_curves
