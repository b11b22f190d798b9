// The search's innermost kernel. A point is one vector of four lanes; low degrees are unrolled.

#include <array>
#include <utility>

#include "curve/bernstein.h"
#include "math/rounding.h"
#include "math/vector_path.h"

namespace fcl_curves::detail {
namespace {

using Lanes = double __attribute__((vector_size(32)));
using Kernel = void (*)(const Eigen::Vector3d*, int, double, double, Enclosure&);

constexpr int kMaxUnrolled = 11;
constexpr int kMaxMedium = 63;

// Two passes of De Casteljau's algorithm give the arc's own control points Q_i, relative to the
// first control point. With D_i = n (Q_{i+1} - Q_i) - chord, Jensen's inequality bounds the
// integral that defines the spread by the mean of D_i D_i'.
//
// Rounding, with M the largest relative control point and u = kEps / 2: the 2 n interpolations err
// by 5 u M each; the span's ends, 5 u in all, move the curve by at most 2 n M times that; an error
// of 6 n u M in D_i moves the bound by half as much; the shift to the origin adds u M. That is
// below 12 n kEps M. Adding the origin back errs by u times the result. The n terms of each sum
// add n u of relative error to the spread, three times which goes on its diagonal.
template <int kCapacity, bool kUnrolled>
[[gnu::always_inline]] inline void enclose(const Eigen::Vector3d* points, int degree, double lower,
                                           double upper, Enclosure& arc) {
  const int n = kUnrolled ? kCapacity : degree;
  const double ratio = upper > 0 ? lower / upper : 0;
  const Lanes origin = {points[0].x(), points[0].y(), points[0].z(), 0};
  Lanes q[kCapacity + 1];
  Lanes largest = q[0] = Lanes{0, 0, 0, 0};
#pragma GCC unroll 12
  for (int i = 1; i <= n; ++i) {
    q[i] = Lanes{points[i].x(), points[i].y(), points[i].z(), 0} - origin;
    const Lanes squared = q[i] * q[i];
    largest = squared > largest ? squared : largest;
  }
  if constexpr (kUnrolled) {
#pragma GCC unroll 12
    for (int level = 1; level <= n; ++level) {
#pragma GCC unroll 12
      for (int i = n; i >= level; --i) q[i] = q[i - 1] + upper * (q[i] - q[i - 1]);
    }
#pragma GCC unroll 12
    for (int count = n; count > 0; --count) {
#pragma GCC unroll 12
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

  const Lanes chord = q[n] - q[0];
  Lanes squares = {0, 0, 0, 0};  // xx, yy, zz
  Lanes products = squares;      // xy, yz, zx
#pragma GCC unroll 12
  for (int i = 0; i < n; ++i) {
    const Lanes d = static_cast<double>(n) * (q[i + 1] - q[i]) - chord;
    squares += d * d;
    products += d * Lanes{d[1], d[2], d[0], d[3]};
  }
  const double share = n > 0 ? 1.0 / n : 0;
  squares *= share * (1 + 2 * n * kEps);
  products *= share;

  const Lanes start = origin + q[0];
  const Lanes end = origin + q[n];
  const double extent = __builtin_sqrt(largest[0] + largest[1] + largest[2]);
  const double offset =
      __builtin_fabs(origin[0]) + __builtin_fabs(origin[1]) + __builtin_fabs(origin[2]);
  double* const spread = arc.spread.data();
  for (int k = 0; k < 3; ++k) {
    arc.start.data()[k] = start[k];
    arc.end.data()[k] = end[k];
  }
  spread[0] = squares[0], spread[3] = products[0], spread[6] = products[2];
  spread[1] = products[0], spread[4] = squares[1], spread[7] = products[1];
  spread[2] = products[2], spread[5] = products[1], spread[8] = squares[2];
  arc.error = kEps * ((12 * n + 1) * extent + 0.5 * offset);
}

template <int kCapacity, bool kUnrolled>
void baselineKernel(const Eigen::Vector3d* points, int degree, double lower, double upper,
                    Enclosure& arc) {
  enclose<kCapacity, kUnrolled>(points, degree, lower, upper, arc);
}

template <int kCapacity, bool kUnrolled>
FCL_CURVES_AVX2 void avx2Kernel(const Eigen::Vector3d* points, int degree, double lower,
                                double upper, Enclosure& arc) {
  enclose<kCapacity, kUnrolled>(points, degree, lower, upper, arc);
}

// One kernel for each unrolled degree, then one for medium and one for high degrees.
template <int... kDegrees>
std::array<Kernel, kMaxUnrolled + 3> chooseKernels(std::integer_sequence<int, kDegrees...>) {
  if (useAvx2()) {
    return {avx2Kernel<kDegrees, true>..., avx2Kernel<kMaxMedium, false>,
            avx2Kernel<kMaxDegree, false>};
  }
  return {baselineKernel<kDegrees, true>..., baselineKernel<kMaxMedium, false>,
          baselineKernel<kMaxDegree, false>};
}

}  // namespace

Enclosure encloseBernstein(const Eigen::Vector3d* points, int degree, Interval span) {
  static const auto kernels = chooseKernels(std::make_integer_sequence<int, kMaxUnrolled + 1>());
  const int index = degree <= kMaxUnrolled ? degree : kMaxUnrolled + (degree <= kMaxMedium ? 1 : 2);
  Enclosure arc;
  kernels[index](points, degree, span.lower, span.upper, arc);
  return arc;
}

}  // namespace fcl_curves::detail
