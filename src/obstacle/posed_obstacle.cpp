#include "obstacle/posed_obstacle.h"

#include <algorithm>

#include "obstacle/gjk.h"

namespace fcl_curves::detail {

using Eigen::Vector3d;

// A length in the own frame is within the share `distortion_` of that in W, and the other way
// round within twice that. The 16 kEps cover the rounding that is proportional to a distance.
PosedObstacle::PosedObstacle(const Setting& setting)
    : X_WO_(Placement::of(setting.X_WO)),
      distortion_(distortionOf(setting.X_WO) + 16 * kEps),
      R_OW_(X_WO_.rotation.inverse()),
      options_(setting.options),
      region_{inOwnFrame(setting.region.center), 1.03 * setting.region.radius},
      owner_(setting.owner) {}

// Rounding: 12 kEps of the ends for the change of frame, and 12 as Arc asks.
Arc PosedObstacle::arcOf(const SweptSphere& sphere) const {
  Arc arc;
  arc.start = inOwnFrame(sphere.start);
  arc.end = inOwnFrame(sphere.end);
  arc.squares = arc.products = Vector3d::Zero();
  arc.rounding_error =
      32 * kEps * std::max(detail::magnitude(arc.start), detail::magnitude(arc.end)) +
      kLeastRoundingError;
  arc.slack = sphere.radius * (1 + 2 * distortion_);
  return arc;
}

const ConvexSet& PosedObstacle::convexSet(Part part) {
  return leaf_ = ownConvexSet(part, region_).placed(X_WO_, distortion_);
}

const ConvexSet* PosedObstacle::closeBox(Part part) {
  const std::optional<ConvexSet> box = ownCloseBox(part);
  return box ? &(leaf_ = box->placed(X_WO_, distortion_)) : nullptr;
}

Four<double> PosedObstacle::signedLowerBounds(const Four<Part>& parts,
                                              const Four<SweptSphere>& spheres, int count) {
  Four<Arc> arcs;
  Four<Arc*> lane_arcs;
  Four<Part> lane_parts;
  for (int i = 0; i < 4; ++i) {
    if (i < count) arcs[i] = arcOf({spheres[i].start, spheres[i].end, 0});
    lane_arcs[i] = &arcs[std::min(i, count - 1)];
    lane_parts[i] = parts[std::min(i, count - 1)];
  }
  Four<double> bounds = ownLowerBounds(lane_parts, lane_arcs);
  for (int i = 0; i < count; ++i) {
    bounds[i] = bounds[i] * (1 - std::copysign(distortion_, bounds[i])) - spheres[i].radius;
  }
  return bounds;
}

// A shape has no bound of its own, and neither has an octree for the space outside it.
Four<double> PosedObstacle::lowerBounds(const Four<Part>& parts, const Four<SweptSphere>& spheres,
                                        int count) {
  Four<double> bounds = signedLowerBounds(parts, spheres, count);
  for (int i = 0; i < count; ++i) {
    if (bounds[i] == -kInfinity && info(parts[i]).fit == Fit::kExact) {
      bounds[i] = lowerBound(spheres[i], convexSet(parts[i]));
    }
  }
  return bounds;
}

bool PosedObstacle::isLargerThan(Part part, double radius) {
  Arc ball;
  ball.start = ball.end = ball.squares = ball.products = Vector3d::Zero();
  ball.rounding_error = 0;
  ball.slack = 0.5 * radius;
  return ownOutweighs(part, ball);
}

Hierarchy::Branches PosedObstacle::open(Part part, const SweptSphere& sphere, double reach) {
  Branches branches;
  branches.hierarchy = this;
  branches.count = ownChildren(part, arcOf(sphere), std::max(reach, 0.0) * (1 + 2 * distortion_),
                               branches.parts);
  return branches;
}

// FCL supplies a point q. Whatever q is, the support plane across p - q gives a lower bound, and a
// point of the set gives an upper one. So q counts only as far as it is shown to lie on the set.
// libccd stops at absolute tolerances, and on a tiny shape may stop anywhere. Bounds that far apart
// would pass for a contact, so such a point counts as no answer. Nor does one whose bounds are too
// far apart to tell on which side of the critical distance it lies.
std::optional<Nearest> PosedObstacle::nearestByFcl(Part part, const Vector3d& p_O,
                                                   double critical) {
  const std::optional<Vector3d> q = ownFclNearest(part, p_O, options_.solver);
  if (!q || !isFinite(*q) || (p_O - *q).squaredNorm() < kLeastSquare) return std::nullopt;
  const Vector3d normal = (p_O - *q).normalized();
  const ConvexSet set = ownConvexSet(part, {*q, 0});
  const double off_set = separate(*q, set, normal).upper + set.roundingError();
  const Nearest nearest{normal, (p_O - *q).norm() + off_set, ownSupport(part, normal)};
  const double doubt = nearest.distance - nearest.planeDistance(p_O);
  if (!(doubt <= std::min(nearest.distance / 1000, std::abs(nearest.distance - critical) / 16))) {
    return std::nullopt;
  }
  return nearest;
}

Nearest PosedObstacle::nearestByGjk(Part part, const Vector3d& p_O) {
  const Separation apart = separate(p_O, ownConvexSet(part, {p_O, 0}), Vector3d::UnitZ());
  return {apart.axis, apart.upper, ownSupport(part, apart.axis)};
}

// FCL has no answer for a point inside. A support plane in the own frame is one in W too, whatever
// the pose. Only the distance is distorted, so for a skewed pose GJK takes it again in W.
Nearest PosedObstacle::nearest(Part part, const Vector3d& p, double critical) {
  const Vector3d p_O = inOwnFrame(p);
  std::optional<Nearest> own;
  if (!options_.shortcuts || !hasShortcut()) own = nearestByFcl(part, p_O, critical);
  if (!own) own = ownNearest(part, p_O);

  const Vector3d scaled = R_OW_.transpose() * own->normal;
  const Vector3d normal = scaled.normalized();
  Nearest result{normal, own->distance + distortion_ * std::abs(own->distance),
                 own->support / scaled.norm() + normal.dot(X_WO_.translation)};
  if (distortion_ <= kRigidDistortion || own->distance <= 0) return result;

  const ConvexSet set = ownConvexSet(part, {p_O, 0}).placed(X_WO_, distortion_);
  const Separation apart = separate(p, set, normal);
  result.distance = std::min(result.distance, apart.upper + set.roundingError());
  const Nearest refined{apart.axis, result.distance, support(part, apart.axis)};
  return refined.planeDistance(p) > result.planeDistance(p) ? refined : result;
}

double PosedObstacle::support(Part part, const Vector3d& n) {
  return ownSupport(part, X_WO_.rotation.transpose() * n) + n.dot(X_WO_.translation);
}

// Turning a normal errs by 8 kEps, which tilts a plane about the own origin.
double PosedObstacle::magnitude(Part part) {
  return 3 * (ownMagnitude(part) + detail::magnitude(X_WO_.translation));
}

}  // namespace fcl_curves::detail
