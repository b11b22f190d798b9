#include "obstacle/convex_set.h"

#include <algorithm>

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

// No pose stretches a length by more than one per cent.
double widestPad(const ConvexSet& set) { return set.is_skewed ? 1.0101 * set.pad : set.pad; }

}  // namespace

ConvexSet ConvexSet::hull(const Vector3d* points, std::size_t count) {
  Eigen::AlignedBox3d around;
  for (std::size_t i = 0; i < count; ++i) around.extend(points[i]);
  ConvexSet set = box(around.min(), around.max());
  set.points = points;
  set.count = count;
  return set;
}

ConvexSet ConvexSet::placed(const Placement& X, double distortion) const {
  ConvexSet set = *this;
  set.pose = X * pose;
  set.is_skewed = pad > 0 && distortion > kRigidDistortion;
  return set;
}

// Every vertex of a hull is tried: FCL's walk along edges stops early on flat or ill-listed faces.
Vector3d ConvexSet::extreme(const Vector3d& d) const {
  if (support != nullptr) return support(*this, d);
  if (points == nullptr) {
    return middle + Vector3d(std::copysign(half.x(), d.x()), std::copysign(half.y(), d.y()),
                             std::copysign(half.z(), d.z()));
  }
  const Vector3d* best = points;
  double highest = -kInfinity;
  for (const Vector3d* point = points; point != points + count; ++point) {
    const double height = d.x() * point->x() + d.y() * point->y() + d.z() * point->z();
    if (height > highest) {
      highest = height;
      best = point;
    }
  }
  return *best;
}

Eigen::AlignedBox3d ConvexSet::bounds() const {
  const Vector3d center = pose * middle;
  const Vector3d reach =
      (pose.rotation.cwiseAbs() * half).array() + (widestPad(*this) + roundingError());
  return {center - reach, center + reach};
}

// For any n, the gap along n between the segment and the set's box is at most |n| times their
// distance. One round of projecting each on the other picks n.
double segmentBound(const Vector3d& from, const Vector3d& to, const ConvexSet& set) {
  const Eigen::Matrix3d& axes = set.pose.rotation;
  const Vector3d center = 0.5 * (from + to) - set.pose.translation;
  const Vector3d chord = to - from;
  const Vector3d local_center = axes.transpose() * center - set.middle;
  const Vector3d local_chord = axes.transpose() * chord;
  const auto outside = [&](const Vector3d& p) -> Vector3d {
    return p - p.cwiseMax(-set.half).cwiseMin(set.half);
  };
  const double along = outside(local_center).dot(local_chord) / (chord.squaredNorm() + kTiny);
  const Vector3d n = axes * outside(local_center - std::clamp(along, -0.5, 0.5) * local_chord);
  const double length2 = n.squaredNorm();
  if (length2 < 1e-120) return -widestPad(set);
  const Vector3d local_n = axes.transpose() * n;
  const double gap = n.dot(center) - 0.5 * std::abs(n.dot(chord)) - local_n.dot(set.middle) -
                     local_n.cwiseAbs().dot(set.half);
  return gap / std::sqrt(length2) - widestPad(set);
}

}  // namespace fcl_curves::detail
