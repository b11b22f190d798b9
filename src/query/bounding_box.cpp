#include "query/bounding_box.h"

#include <typeinfo>

#include <boost/container/small_vector.hpp>

#include "fcl_curves/curves/bezier.h"
#include "search/arc_tree.h"

namespace fcl_curves::detail {

// Cuts, coarsest first, each arc whose box sticks out beyond the points seen so far.
fcl::AABBd boundingBox(const Curve& curve, Interval span, const fcl::Transform3d& pose,
                       double slack) {
  constexpr std::size_t kMaxArcs = 4096;
  constexpr double kEndless = kHuge * kHuge;
  const FrameChange frame(pose, fcl::Transform3d::Identity());
  ArcTree arcs(curve, frame);
  boost::container::small_vector<Arc*, 96> queue{&arcs.root(span)};
  Eigen::Array3d seen_lower = queue[0]->start.cwiseMin(queue[0]->end);
  Eigen::Array3d seen_upper = queue[0]->start.cwiseMax(queue[0]->end);
  Eigen::Array3d lower = seen_lower;
  Eigen::Array3d upper = seen_upper;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    Arc& arc = *queue[i];
    const Eigen::Array3d half =
        Eigen::Array3d(arc.halfExtent(0), arc.halfExtent(1), arc.halfExtent(2)).min(kEndless);
    const Eigen::Array3d low = arc.center().array() - half;
    const Eigen::Array3d high = arc.center().array() + half;
    const double allowed =
        0.005 * (seen_upper - seen_lower).maxCoeff() + 2 * arc.rounding_error + slack;
    const bool sticks_out = (high - seen_upper).max(seen_lower - low).maxCoeff() > allowed;
    Arc* const halves = sticks_out && queue.size() < kMaxArcs ? arcs.halves(arc) : nullptr;
    if (halves == nullptr) {
      lower = lower.min(low);
      upper = upper.max(high);
    } else {
      seen_lower = seen_lower.min(halves[1].start.array());
      seen_upper = seen_upper.max(halves[1].start.array());
      queue.insert(queue.end(), {halves, halves + 1});
    }
  }
  return {lower.matrix(), upper.matrix()};
}

fcl::AABBd boundingBox(const Curve& curve, double slack) {
  if (typeid(curve) == typeid(Bezier)) {
    const std::vector<Eigen::Vector3d>& points = static_cast<const Bezier&>(curve).controlPoints();
    const int degree = static_cast<int>(points.size()) - 1;
    if (degree <= kMaxHalvedDegree) {
      const auto [lower, upper] = bernsteinBox(points.data(), degree);
      return {lower, upper};
    }
  }
  return boundingBox(curve, curve.domain(), fcl::Transform3d::Identity(), slack);
}

}  // namespace fcl_curves::detail
