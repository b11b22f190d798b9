#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <boost/math/quadrature/gauss.hpp>

#include "scenes.h"

// What the library is compared with. Neither allows for rounding, so neither is a proof.

namespace paper {

/// The distance from a point to a planar Bezier curve by De Casteljau subdivision, best first. A
/// part is bounded by its control polygon, along the direction to the nearest point of its chord.
inline double subdivisionDistance(const Points& control_points, const Eigen::Vector3d& target) {
  using Part = std::pair<double, Corners>;
  const auto later = [](const Part& a, const Part& b) { return a.first > b.first; };
  std::vector<Part> heap;
  double upper = HUGE_VAL;
  const auto open = [&](Corners polygon) {
    upper = std::min({upper, polygon.front().norm(), polygon.back().norm()});
    const Eigen::Vector2d chord = polygon.back() - polygon.front();
    const double share = -polygon.front().dot(chord) / std::max(chord.squaredNorm(), 1e-300);
    const Eigen::Vector2d n = (polygon.front() + std::clamp(share, 0.0, 1.0) * chord).normalized();
    double lower = HUGE_VAL;
    for (const Eigen::Vector2d& point : polygon) lower = std::min(lower, n.dot(point));
    if (lower >= upper - kTolerance) return;
    heap.emplace_back(lower, std::move(polygon));
    std::push_heap(heap.begin(), heap.end(), later);
  };

  Corners whole(control_points.size());
  for (std::size_t i = 0; i < whole.size(); ++i) whole[i] = (control_points[i] - target).head<2>();
  open(std::move(whole));
  while (!heap.empty() && heap.front().first < upper - kTolerance) {
    std::pop_heap(heap.begin(), heap.end(), later);
    Corners right = std::move(heap.back().second);
    heap.pop_back();
    Corners left(right.size());
    for (std::size_t level = 0; level < right.size(); ++level) {
      left[level] = right[0];
      for (std::size_t i = 0; i + level + 1 < right.size(); ++i) {
        right[i] = 0.5 * (right[i] + right[i + 1]);
      }
    }
    open(std::move(left));
    open(std::move(right));
  }
  return upper;
}

/// A curve with the paper's round ellipsoid. Its squared minor axis, u^2 - |chord|^2, equals h^2
/// times the variance of the derivative, which quadrature gives without cancellation.
class RoundCurve final : public fcl_curves::Curve {
 public:
  explicit RoundCurve(CurvePointer curve) : curve_(std::move(curve)) {}

  fcl_curves::Interval domain() const override { return curve_->domain(); }
  Eigen::Vector3d point(double t) const override { return curve_->point(t); }

  fcl_curves::Enclosure enclose(fcl_curves::Interval span) const override {
    fcl_curves::Enclosure arc = curve_->enclose(span);
    const double h = span.width();
    const int panels = static_cast<int>(std::ceil(32 * h / domain().width()));
    const auto deviation = [&](double s) {
      const double t = std::min(span.lower + s * h, span.upper);
      return (h * curve_->derivative(t) - (arc.end - arc.start)).squaredNorm();
    };
    double minor = 0;
    for (int i = 0; i < panels; ++i) {
      minor += boost::math::quadrature::gauss<double, 7>::integrate(deviation, 1.0 * i / panels,
                                                                    (i + 1.0) / panels);
    }
    arc.spread = minor * Eigen::Matrix3d::Identity();
    arc.slack = 0;
    return arc;
  }

 private:
  CurvePointer curve_;
};

}  // namespace paper
