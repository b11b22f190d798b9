#include "curve/jerk.h"

#include <algorithm>
#include <typeinfo>

#include <boost/container/small_vector.hpp>

#include "curve/bspline_pieces.h"
#include "curve/de_casteljau.h"
#include "curve/interval_arithmetic.h"
#include "fcl_curves/curves/bezier.h"

namespace fcl_curves::detail {
namespace {

template <typename Point>
using SmallPolygon = boost::container::small_vector<Point, 12>;

// Turns the control points into those of the derivative.
template <typename Point>
void differentiate(SmallPolygon<Point>& points) {
  const auto degree = static_cast<double>(points.size() - 1);
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    points[i] = degree * (points[i + 1] - points[i]);
  }
  points.size() > 1 ? points.pop_back() : void(points[0].setZero());
}

template <typename Point>
double longest(const SmallPolygon<Point>& points) {
  double squared = 0;
  for (const Point& point : points) {
    squared = std::max(squared, point.template head<3>().squaredNorm());
  }
  return std::sqrt(squared) + kTiny;
}

}  // namespace

double jerkOf(const Curve& curve, Interval span) {
  if (typeid(curve) == typeid(Bezier)) {
    const auto& points = static_cast<const Bezier&>(curve).controlPoints();
    return bernsteinJerk(points.data(), static_cast<int>(points.size()) - 1, span);
  }
  if (const auto* known = dynamic_cast<const HasJerk*>(&curve)) return known->jerk(span);
  const auto* spline = dynamic_cast<const BSpline*>(&curve);
  return spline != nullptr ? jerkOf(BSplinePieces::of(*spline), span) : kInfinity;
}

// Beyond its domain the curve is held, which is a joint.
double shiftedJerk(const Curve& curve, Interval span, double offset) {
  const Interval own{exactSum(span.lower, offset).lower, exactSum(span.upper, offset).upper};
  const Interval domain = curve.domain();
  return own.lower >= domain.lower && own.upper <= domain.upper ? jerkOf(curve, own) : kInfinity;
}

// The third derivative lies in the hull of its control points over the span. Rounding, in kEps of
// n^2 times the first derivative's longest: the differences err by 8, and restricting the polygon
// by 16 n, as do the span's ends.
double bernsteinJerk(const Eigen::Vector3d* points, int degree, Interval u) {
  if (degree < 3) return 0;
  SmallPolygon<Eigen::Vector3d> polygon(points, points + degree + 1);
  differentiate(polygon);
  const double rounding = 32 * (degree + 1) * square(degree) * kEps * longest(polygon);
  differentiate(polygon);
  differentiate(polygon);
  restrictTo(polygon, u);
  const double width = u.width() + 4 * kEps;
  return (longest(polygon) + rounding) * width * width * width * (1 + 8 * kEps);
}

// Let psi = N / w start at the origin. By Leibniz's rule for N = w psi, each derivative of psi has
// a bound from those of N and w and the ones before it. Rounding: a difference of control points
// errs by kEps of the largest, and each differentiation multiplies that by at most 2 n.
double rationalJerk(const Eigen::Vector4d* points, int degree) {
  SmallPolygon<Eigen::Vector4d> polygon(points, points + degree + 1);
  const Eigen::Vector3d start = points[0].head<3>() / points[0].w();
  double lightest = kInfinity;
  double point_error = 0;
  double weight_error = 0;
  for (Eigen::Vector4d& point : polygon) {
    lightest = std::min(lightest, point.w());
    weight_error = std::max(weight_error, 4 * kEps * point.w());
    point_error =
        std::max(point_error, 4 * kEps * (point.head<3>().norm() + point.w() * start.norm()));
    point.head<3>() -= point.w() * start;
  }
  std::array<double, 4> weight{};
  std::array<double, 4> psi{};
  for (int order = 0; order <= 3; ++order) {
    for (const Eigen::Vector4d& point : polygon) {
      weight[order] = std::max(weight[order], std::abs(point.w()) + weight_error);
    }
    double sum = longest(polygon) + point_error;
    double binomial = 1;
    for (int k = 1; k <= order; ++k) {
      binomial = binomial * (order - k + 1) / k;
      sum += binomial * weight[k] * psi[order - k];
    }
    psi[order] = sum / lightest * (1 + 16 * kEps);
    differentiate(polygon);
    point_error *= 2 * degree;
    weight_error *= 2 * degree;
  }
  return psi[3];
}

}  // namespace fcl_curves::detail
