#include "fcl_curves/gradient.h"

#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
#include "math/require.h"
#include "query/curve_in_world.h"
#include "search/goals.h"

namespace fcl_curves {
namespace detail {
namespace {

// The clearance at one parameter, as a function of the curve's point there.
struct Sample {
  double t;
  double clearance;
  Eigen::Vector3d push;  // Its gradient, in the curve's frame.
  double slope;          // Its derivative by t.
};

class Sampler {
 public:
  Sampler(const Pair& pair, std::size_t budget) : pair_(pair), budget_(budget) {}

  Sample at(double t) const {
    Pair point = pair_;
    point.tube.window = {t, t};
    ClosestGoal goal({0, budget_, true});
    point.search(goal);
    if (!goal.found()) return {t, kInfinity, Eigen::Vector3d::Zero(), 0};
    const Eigen::Vector3d push =
        pair_.X_WC.linear().transpose() * -pair_.witness(*goal.found()).normal;
    return {t, goal.upper(), push, push.dot(pair_.tube.curve->derivative(t))};
  }

 private:
  Pair pair_;
  std::size_t budget_;
};

// A search to a tolerance e places the minimum only to about sqrt(e). This finds where the slope
// changes sign. If the minimum is a kink, as on the ridge inside a box, the gradient is the blend
// of the two sides' that has no slope.
Sample polish(const Pair& pair, double t, std::size_t budget) {
  const Sampler sampler(pair, budget);
  const Interval window = pair.tube.window;
  Sample first = sampler.at(t);
  const double downhill = first.slope > 0 ? -1 : 1;
  const auto descends = [&](const Sample& sample) { return sample.slope * downhill < 0; };
  Sample near = first;
  Sample far = first;
  for (int doubling = -24; descends(far); doubling += 2) {
    if (far.t == (downhill > 0 ? window.upper : window.lower)) {
      return far.clearance <= first.clearance ? far : first;
    }
    near = far;
    const double step = downhill * std::ldexp(window.width(), doubling);
    far = sampler.at(std::clamp(t + step, window.lower, window.upper));
  }
  if (!descends(near)) return first;
  for (int halving = 0; halving < 20; ++halving) {
    const Sample middle = sampler.at(near.t + 0.5 * (far.t - near.t));
    (descends(middle) ? near : far) = middle;
  }
  // The steps may have crossed into a higher valley.
  if (near.clearance > first.clearance) return first;
  near.push += near.slope / (near.slope - far.slope) * (far.push - near.push);
  return near;
}

std::vector<double> basisOf(const Curve& curve, double t) {
  if (const auto* bezier = dynamic_cast<const Bezier*>(&curve)) return bezier->basis(t);
  if (const auto* spline = dynamic_cast<const BSpline*>(&curve)) return spline->basis(t);
  refuse("distanceGradient", "the curve is neither a Bezier nor a BSpline");
}

}  // namespace
}  // namespace detail

DistanceGradient distanceGradient(const fcl::CollisionObjectd& curve, const Obstacles& obstacles,
                                  const QueryOptions& options) {
  const Curve& shape = *detail::requireCurve(curve).curve();
  DistanceGradient result;
  result.gradient.assign(detail::basisOf(shape, shape.domain().lower).size(),
                         Eigen::Vector3d::Zero());
  QueryOptions with_sign = options;
  with_sign.signed_distance = true;
  const detail::CurveInWorld world(curve, obstacles, with_sign);
  const auto closest = detail::askClosest(world, with_sign);
  result.approach = closest;
  if (const auto& witness = result.approach.witness) {
    const detail::Sample least =
        detail::polish(world.pairWith(closest.subjects.obstacle), witness->t, options.budget / 32);
    const std::vector<double> weights = detail::basisOf(shape, least.t);
    for (std::size_t i = 0; i < weights.size(); ++i) result.gradient[i] = weights[i] * least.push;
  }
  return result;
}

}  // namespace fcl_curves
