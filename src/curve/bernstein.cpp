#include "curve/bernstein.h"

#include <algorithm>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "math/rounding.h"

namespace fcl_curves::detail {
namespace {

using ControlPoints = boost::container::small_vector<Eigen::Vector3d, 48>;

// De Casteljau's algorithm, in place: leaves the control points of the part over [u, 1].
void keepRight(ControlPoints& polygon, double u) {
  for (std::size_t count = polygon.size() - 1; count > 0; --count) {
    for (std::size_t i = 0; i < count; ++i) polygon[i] += u * (polygon[i + 1] - polygon[i]);
  }
}

// The same for the part over [0, u].
void keepLeft(ControlPoints& polygon, double u) {
  std::reverse(polygon.begin(), polygon.end());
  keepRight(polygon, 1 - u);
  std::reverse(polygon.begin(), polygon.end());
}

ControlPoints hodograph(const Eigen::Vector3d* points, int degree) {
  ControlPoints polygon(degree);
  for (int i = 0; i < degree; ++i) polygon[i] = degree * (points[i + 1] - points[i]);
  return polygon;
}

double largestNorm(const ControlPoints& polygon) {
  double largest = 0;
  for (const Eigen::Vector3d& point : polygon) largest = std::max(largest, point.norm());
  return largest;
}

boost::container::small_vector<double, 96> binomials(int n) {
  boost::container::small_vector<double, 96> row(n + 1, 1.0);
  for (int k = 1; k <= n; ++k) row[k] = row[k - 1] * (n - k + 1) / k;
  return row;
}

}  // namespace

Eigen::Vector3d bernsteinPoint(const Eigen::Vector3d* points, int degree, double u) {
  if (u == 1) return points[degree];
  ControlPoints polygon(degree + 1);
  for (int i = 0; i <= degree; ++i) polygon[i] = points[i] - points[0];
  keepRight(polygon, u);
  return points[0] + polygon[0];
}

Eigen::Vector3d bernsteinDerivative(const Eigen::Vector3d* points, int degree, double u) {
  if (degree == 0) return Eigen::Vector3d::Zero();
  ControlPoints polygon = hodograph(points, degree);
  keepRight(polygon, u);
  return polygon[0];
}

// The mean of B_i B_j, both of degree m, is C(m, i) C(m, j) / (C(2m, i + j) (2m + 1)). Rounding:
// the weights sum to one and err by at most 4 m kEps each, and the sums add m kEps. Subdividing
// moves the derivative by at most 12 degree kEps of its largest control point, as in
// encloseBernstein.
double bernsteinSquaredSpeedIntegral(const Eigen::Vector3d* points, int degree, Interval span) {
  if (degree == 0 || span.width() == 0) return 0;
  ControlPoints polygon = hodograph(points, degree);
  const double drift = 12 * degree * kEps * largestNorm(polygon);
  keepLeft(polygon, span.upper);
  keepRight(polygon, span.lower / span.upper);

  const int m = degree - 1;
  const auto narrow = binomials(m);
  const auto wide = binomials(2 * m);
  double mean = 0;
  for (int i = 0; i <= m; ++i) {
    double row = 0;
    for (int j = 0; j <= m; ++j) {
      row += narrow[i] / wide[i + j] * narrow[j] * polygon[i].dot(polygon[j]);
    }
    mean += row / (2 * m + 1);
  }
  mean += 8 * degree * kEps * square(largestNorm(polygon));
  return span.width() * square(std::sqrt(mean) + drift) * (1 + 4 * kEps);
}

}  // namespace fcl_curves::detail
