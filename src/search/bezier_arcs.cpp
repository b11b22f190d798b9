#include "search/bezier_arcs.h"

#include <typeinfo>

#include "curve/control_polygon.h"
#include "curve/enclosure_algebra.h"
#include "fcl_curves/curves/bezier.h"

namespace fcl_curves::detail {
namespace {

[[gnu::always_inline]] inline void describe(const Lanes* q, int n, const Lanes& origin, Arc& arc) {
  Lanes squares;
  Lanes products;
  polygonSpread(q, n, squares, products);
  store(arc.start, origin + q[0]);
  store(arc.end, origin + q[n]);
  store(arc.squares, kDiagonalInflation * squares);
  store(arc.products, products + products);
}

template <int kDegree>
struct Start {
  [[gnu::always_inline]] static void run(int n, const Eigen::Vector3d* points,
                                         const Eigen::Matrix3d* rotation, const void* origin,
                                         Arc* arc, double* extent) {
    auto* const q = static_cast<Lanes*>(arc->polygon);
    *extent = loadRelative(points, n, q);
    if (rotation != nullptr) {
      const double* const r = rotation->data();
      const Lanes x = {r[0], r[1], r[2], 0};
      const Lanes y = {r[3], r[4], r[5], 0};
      const Lanes z = {r[6], r[7], r[8], 0};
      for (int i = 1; i <= n; ++i) q[i] = q[i][0] * x + q[i][1] * y + q[i][2] * z;
    }
    describe(q, n, *static_cast<const Lanes*>(origin), *arc);
  }
};

template <int kDegree>
struct Halve {
  [[gnu::always_inline]] static void run(int n, const void* origin, Arc* halves) {
    const Lanes shift = *static_cast<const Lanes*>(origin);
    auto* const left = static_cast<Lanes*>(halves[0].polygon);
    auto* const right = static_cast<Lanes*>(halves[1].polygon);
    if constexpr (kDegree == kAnyDegree) {
      halvePolygon<kDegree>(left, n, left, right);
      describe(left, n, shift, halves[0]);
      describe(right, n, shift, halves[1]);
    } else {
      // Local copies can stay in registers.
      Lanes q[2][kDegree + 1];
      halvePolygon<kDegree>(left, n, q[0], q[1]);
      FCL_CURVES_UNROLL
      for (int i = 0; i <= n; ++i) left[i] = q[0][i], right[i] = q[1][i];
      describe(q[0], n, shift, halves[0]);
      describe(q[1], n, shift, halves[1]);
    }
  }
};

}  // namespace

// The control points are kept relative to the first, and M bounds their length. Rounding, in units
// of kEps M: 1/2 for the shift, 34 for a rotation whose entries err by 10 kEps, 3 n / 2 for the
// spread, n / 2 for each halving, and 1 for adding the origin back, each up to 1.03 times that
// after a rotation. The origin brings its own error. 13 kEps (|origin| + 2 M) is at least the share
// of the ends' magnitude that Arc::rounding_error asks for.
bool BezierArcs::start(const Curve& curve, Interval span, const FrameChange& frame, Arc& arc) {
  if (typeid(curve) != typeid(Bezier) || span.lower != 0 || span.upper != 1) return false;
  const std::vector<Eigen::Vector3d>& points = static_cast<const Bezier&>(curve).controlPoints();
  degree_ = static_cast<int>(points.size()) - 1;
  if (degree_ > kMaxHalvedDegree) return false;

  Eigen::Vector3d origin = points[0];
  const double origin_error = frame.apply(origin);
  origin_ = {{origin.x(), origin.y(), origin.z(), 0}};
  arc.span = span;
  arc.polygon = points_.take(points.size());
  double extent = 0;
  using StartTable = KernelTable<Start, const Eigen::Vector3d*, const Eigen::Matrix3d*, const void*,
                                 Arc*, double*>;
  StartTable::forDegree(degree_)(degree_, points.data(), frame.rotation(), &origin_, &arc, &extent);
  const double units = 2 * degree_ + (frame.rotation() != nullptr ? 63 : 28);
  arc.rounding_error =
      origin_error + kEps * (units * extent + 13 * magnitude(origin)) + kLeastRoundingError;
  arc.slack = 0;
  arc.halves = nullptr;
  error_per_halving_ = 0.52 * kEps * degree_ * extent;
  halve_ = KernelTable<Halve, const void*, Arc*>::forDegree(degree_);
  return true;
}

}  // namespace fcl_curves::detail
