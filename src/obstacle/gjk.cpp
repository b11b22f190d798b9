#include "obstacle/gjk.h"

#include <algorithm>
#include <array>

#include "obstacle/primitive.h"

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

constexpr int kMaxIterations = 96;

// The point of a simplex that is nearest to the origin.
struct Foot {
  std::array<double, 4> weights{};  ///< Of the corners: not negative, and summing to one.
  Vector3d offset;  ///< The point again, from cross products that keep it normal to its face.
};

// The corners are differences between a point of one core and a point of the other.
class Simplex {
 public:
  bool isFull() const { return size_ == 4; }

  // Adds a corner, and keeps the face that is nearest to the origin. That face holds the new
  // corner, so no other is tried. Returns the offset; `on_first` and `gap` come from the weights.
  Vector3d add(const Vector3d& first, const Vector3d& second, Vector3d& on_first, Vector3d& gap) {
    firsts_[size_] = first;
    corners_[size_++] = first - second;
    const Foot foot = size_ == 1   ? Foot{{1, 0, 0, 0}, corners_[0]}
                      : size_ == 2 ? onEdge(1, 0)
                      : size_ == 3 ? onTriangle(2, 0, 1)
                                   : onTetrahedron();
    on_first = gap = Vector3d::Zero();
    int kept = 0;
    for (int i = 0; i < size_; ++i) {
      if (foot.weights[i] == 0) continue;
      on_first += foot.weights[i] * firsts_[i];
      gap += foot.weights[i] * corners_[i];
      firsts_[kept] = firsts_[i];
      corners_[kept++] = corners_[i];
    }
    size_ = kept;
    return foot.offset;
  }

 private:
  // Distances tell two feet apart to half the digits only. Where they tie, the right one is that
  // whose plane has all the corners behind it.
  const Foot& nearer(const Foot& a, const Foot& b) const {
    const double a2 = a.offset.squaredNorm();
    const double b2 = b.offset.squaredNorm();
    if (!(std::abs(a2 - b2) < 1e-10 * std::min(a2, b2))) return b2 < a2 ? b : a;
    const auto lowest = [&](const Foot& foot) {
      const Vector3d n = foot.offset.normalized();
      double least = kInfinity;
      for (int i = 0; i < size_; ++i) least = std::min(least, n.dot(corners_[i]));
      return least;
    };
    return lowest(b) > lowest(a) ? b : a;
  }

  Foot onEdge(int i, int j) const {
    const Vector3d& a = corners_[i];
    const Vector3d edge = corners_[j] - a;
    const double length2 = edge.squaredNorm();
    const double s = length2 < kLeastSquare ? 0 : std::clamp(-a.dot(edge) / length2, 0.0, 1.0);
    Foot foot;
    foot.weights[i] = 1 - s;
    foot.weights[j] = s;
    foot.offset = s == 0 ? a : s == 1 ? corners_[j] : Vector3d(edge.cross(a.cross(edge)) / length2);
    return foot;
  }

  // Corner i is the newest.
  Foot onTriangle(int i, int j, int k) const {
    const Vector3d& a = corners_[i];
    const Vector3d ab = corners_[j] - a;
    const Vector3d ac = corners_[k] - a;
    const Vector3d normal = ab.cross(ac);
    const double area2 = normal.squaredNorm();
    const double at_b = normal.dot(ac.cross(a));
    const double at_c = normal.dot(a.cross(ab));
    if (!(at_b > 0 && at_c > 0 && at_b + at_c < area2 && area2 > kLeastSquare)) {
      return nearer(onEdge(i, j), onEdge(i, k));
    }
    Foot foot;
    foot.weights[j] = at_b / area2;
    foot.weights[k] = at_c / area2;
    foot.weights[i] = (area2 - (at_b + at_c)) / area2;
    foot.offset = normal * (normal.dot(a) / area2);
    return foot;
  }

  Foot onTetrahedron() const {
    const Vector3d& a = corners_[3];
    const std::array<Vector3d, 3> edges{corners_[0] - a, corners_[1] - a, corners_[2] - a};
    const double volume = edges[0].dot(edges[1].cross(edges[2]));
    Foot inside{{}, Vector3d::Zero()};
    Foot best{{}, Vector3d::Constant(kInfinity)};
    double sum = 0;
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3;
      const int k = (i + 2) % 3;
      inside.weights[i] = volume == 0 ? 0 : -a.dot(edges[j].cross(edges[k])) / volume;
      sum += inside.weights[i];
      if (!(inside.weights[i] > 0)) best = nearer(best, onTriangle(3, j, k));
    }
    if (best.offset.x() != kInfinity) return best;
    // Only rounding, in a flat tetrahedron, can put the origin behind the old face.
    if (!(sum < 1)) {
      return nearer(nearer(onTriangle(3, 0, 1), onTriangle(3, 1, 2)), onTriangle(3, 2, 0));
    }
    inside.weights[3] = 1 - sum;
    return inside;
  }

  std::array<Vector3d, 4> corners_;
  std::array<Vector3d, 4> firsts_;
  int size_ = 0;
};

// A pad that its pose deforms counts as part of the core.
double roundPad(const ConvexSet& set) { return set.is_skewed ? 0 : set.pad; }

Vector3d farthest(const ConvexSet& set, const Placement& pose, const Vector3d& d) {
  const Vector3d local = pose.rotation.transpose() * d;
  if (set.is_skewed) return pose * Vector3d(set.extreme(local) + set.pad * local.normalized());
  return pose * set.extreme(local);
}

}  // namespace

// The iteration runs on the cores. For every unit n, the least
// n . x over one less the greatest over the other is at most their distance; and a mean of points
// with weights that are not negative lies in a convex set. Nothing else enters the bounds.
Separation separate(const ConvexSet& moving, const Placement& start, const Placement& end,
                    const ConvexSet& other, const Vector3d& guess, StopRule stop) {
  const Placement first_pose = start * moving.pose;
  const Placement last_pose = &start == &end ? first_pose : end * moving.pose;
  const double pads = roundPad(moving) + roundPad(other);
  Separation result{-kInfinity, kInfinity, guess, Vector3d::Zero(), guess};
  Simplex simplex;
  Vector3d n = guess;
  Vector3d best_gap = guess;
  double least = kInfinity;
  for (int iteration = 0, stalls = 0; iteration < kMaxIterations && stalls < 4; ++iteration) {
    Vector3d on_moving = farthest(moving, first_pose, -n);
    if (&start != &end) {
      const Vector3d at_end = farthest(moving, last_pose, -n);
      if (n.dot(at_end) < n.dot(on_moving)) on_moving = at_end;
    }
    const Vector3d on_other = farthest(other, other.pose, n);
    const double lower = n.dot(on_moving - on_other) - pads;
    ++stalls;
    if (lower > result.lower) {
      result.lower = lower;
      result.normal = result.axis = n;
      stalls = 0;
    }
    if (result.lower > stop.enough) break;
    if (least - pads - std::max(result.lower, 0.0) <= stop.accuracy) break;

    Vector3d point;
    Vector3d gap;
    const Vector3d offset = simplex.add(on_moving, on_other, point, gap);
    if (const double distance = gap.norm(); distance < least) {
      least = distance;
      best_gap = gap;
      result.point = point;
      stalls = 0;
    }
    if (simplex.isFull() || offset.squaredNorm() < kLeastSquare) break;
    if (least - pads - std::max(result.lower, 0.0) <= stop.accuracy) break;
    n = offset.normalized();
  }
  if (least == kInfinity || result.lower > stop.enough) return result;

  // From the core to the surface. Where the pads overlap, the point lies in both.
  if (least > kTiny) result.normal = best_gap / least;
  result.point -= std::min(roundPad(moving), least) * result.normal;
  result.upper = std::max(least - pads, 0.0);
  return result;
}

Separation separate(const Vector3d& point, const ConvexSet& other, const Vector3d& guess) {
  const Placement here;
  const double size = magnitude(point) + magnitude(other.middle) + other.half.sum() + other.pad;
  return separate(ConvexSet{point}, here, here, other, guess, {2 * kEps * size});
}

// Let the direction turn along: n = (1 - s) n0 + s n1, where n0 and n1 separate the cores at the
// two ends. For p = (1 - s) p0 + s p1 in one core and x in the other,
//
//     n . (p - x) = (1 - s) n0 . (p0 - x) + s n1 . (p1 - x) - s (1 - s) (n1 - n0) . (p1 - p0),
//
// and |n| <= 1. The last product is linear in the core's point, so an extreme one bounds it.
// Rounding: one roundingError() for the gaps, and one for that product, a quarter of which counts.
double turningBound(const ConvexSet& moving, const Placement& start, const Placement& end,
                    const ConvexSet& other, const Vector3d& guess, StopRule stop) {
  const Separation first = separate(moving, start, start, other, guess, stop);
  const Separation last = separate(moving, end, end, other, first.axis, stop);
  const Vector3d turn = last.axis - first.axis;
  const Vector3d p =
      farthest(moving, moving.pose, (end.rotation - start.rotation).transpose() * turn);
  return std::min(first.lower, last.lower) - 0.25 * std::max(turn.dot(end * p - start * p), 0.0);
}

}  // namespace fcl_curves::detail
