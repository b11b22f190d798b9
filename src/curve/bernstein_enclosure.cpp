// Enclosures and boxes of polynomials in the Bernstein basis, as vector kernels.

#include <algorithm>

#include "curve/bernstein.h"
#include "curve/control_polygon.h"

namespace fcl_curves::detail {
namespace {

// Two passes of De Casteljau's algorithm give the arc's own control points, relative to the first
// control point.
//
// Rounding, with M the largest relative control point and u = kEps / 2: the 2 n interpolations err
// by 5 u M each; the span's ends, 5 u in all, move the curve by at most 2 n M times that; the
// spread adds 3 n u M, and the shift to the origin u M. That is below 12 n kEps M. Adding the
// origin back errs by u times the result.
template <int kDegree>
struct Enclose {
  [[gnu::always_inline]] static void run(int n, const Eigen::Vector3d* points, double lower,
                                         double upper, Enclosure* arc) {
    const double ratio = upper > 0 ? lower / upper : 0;
    Lanes q[(kDegree == kAnyDegree ? kMaxDegree : kDegree) + 1];
    const double extent = loadRelative(points, n, q);
    if constexpr (kDegree != kAnyDegree) {
      FCL_CURVES_UNROLL
      for (int level = 1; level <= n; ++level) {
        FCL_CURVES_UNROLL
        for (int i = n; i >= level; --i) q[i] = q[i - 1] + upper * (q[i] - q[i - 1]);
      }
      FCL_CURVES_UNROLL
      for (int count = n; count > 0; --count) {
        FCL_CURVES_UNROLL
        for (int i = 0; i < count; ++i) q[i] += ratio * (q[i + 1] - q[i]);
      }
    } else {
      for (int level = 1; level <= n && upper < 1; ++level) {
        for (int i = n; i >= level; --i) q[i] = q[i - 1] + upper * (q[i] - q[i - 1]);
      }
      for (int count = n; count > 0 && ratio > 0; --count) {
        for (int i = 0; i < count; ++i) q[i] += ratio * (q[i + 1] - q[i]);
      }
    }

    Lanes origin;
    Lanes squares;
    Lanes products;
    load(origin, points[0]);
    polygonSpread(q, n, squares, products);
    store(arc->start, origin + q[0]);
    store(arc->end, origin + q[n]);
    double* const spread = arc->spread.data();
    spread[0] = squares[0], spread[3] = products[0], spread[6] = products[2];
    spread[1] = products[0], spread[4] = squares[1], spread[7] = products[1];
    spread[2] = products[2], spread[5] = products[1], spread[8] = squares[2];
    arc->error = kEps * ((12 * n + 1) * extent + 0.5 * magnitude(points[0]));
  }
};

// An arc lies in the hull of its control points, which close in on it as it is halved.
//
// Rounding: each halving moves a point by n kEps M / 2, and the shifts by kEps (M + |origin|) / 2.
template <int kDegree>
struct Hull {
  static constexpr int kMaxDepth = 8;

  [[gnu::always_inline]] static void run(int n, const Eigen::Vector3d* points,
                                         Eigen::Vector3d* corners) {
    Lanes stack[kMaxDepth + 1][(kDegree == kAnyDegree ? kMaxHalvedDegree : kDegree) + 1];
    const double extent = loadRelative(points, n, stack[0]);
    Lanes low = stack[0][0];
    Lanes high = low;
    include(&stack[0][n], 0, low, high);
    if constexpr (kDegree != kAnyDegree && kDegree <= 7) {
      halveEvenly<(kDegree <= 1 ? 0 : kDegree <= 3 ? 4 : 3)>(stack[0], low, high);
    } else {
      halveWhereNeeded(stack, n, low, high);
    }
    Lanes origin;
    load(origin, points[0]);
    const double rounding = kEps * ((kMaxDepth * n + 1) * extent + magnitude(points[0]));
    store(corners[0], origin + (low - rounding));
    store(corners[1], origin + (high + rounding));
  }

  [[gnu::always_inline]] static void include(const Lanes* q, int last, Lanes& low, Lanes& high) {
    FCL_CURVES_UNROLL
    for (int i = 0; i <= last; ++i) {
      low = q[i] < low ? q[i] : low;
      high = q[i] > high ? q[i] : high;
    }
  }

  // Without a branch, which is faster at low degree.
  template <int kDepth>
  [[gnu::always_inline]] static void halveEvenly(const Lanes* q, Lanes& low, Lanes& high) {
    if constexpr (kDepth == 0) {
      include(q, kDegree - 1, low, high);
    } else {
      Lanes left[kDegree + 1];
      Lanes right[kDegree + 1];
      halvePolygon<kDegree>(q, kDegree, left, right);
      halveEvenly<kDepth - 1>(left, low, high);
      halveEvenly<kDepth - 1>(right, low, high);
    }
  }

  // Halves each polygon that sticks out of the box so far by over one per cent of its size.
  template <typename Stack>
  [[gnu::always_inline]] static void halveWhereNeeded(Stack& stack, int n, Lanes& low,
                                                      Lanes& high) {
    int depths[kMaxDepth + 1] = {0};
    for (int top = 0; top >= 0;) {
      Lanes new_low = low;
      Lanes new_high = high;
      include(stack[top], n, new_low, new_high);
      const Lanes growth = (low - new_low) + (new_high - high);
      const Lanes size = (high - low) * (high - low);
      const double most = std::max({growth[0], growth[1], growth[2]});
      if (depths[top] == kMaxDepth || square(most) <= 1e-4 * (size[0] + size[1] + size[2])) {
        low = new_low;
        high = new_high;
        --top;
      } else {
        halvePolygon<kDegree>(stack[top], n, stack[top], stack[top + 1]);
        include(stack[top + 1], 0, low, high);
        depths[top + 1] = ++depths[top];
        ++top;
      }
    }
  }
};

}  // namespace

Enclosure encloseBernstein(const Eigen::Vector3d* points, int degree, Interval span) {
  Enclosure arc;
  KernelTable<Enclose, const Eigen::Vector3d*, double, double, Enclosure*>::forDegree(degree)(
      degree, points, span.lower, span.upper, &arc);
  return arc;
}

std::array<Eigen::Vector3d, 2> bernsteinBox(const Eigen::Vector3d* points, int degree) {
  std::array<Eigen::Vector3d, 2> corners;
  KernelTable<Hull, const Eigen::Vector3d*, Eigen::Vector3d*>::forDegree(degree)(degree, points,
                                                                                 corners.data());
  return corners;
}

}  // namespace fcl_curves::detail
