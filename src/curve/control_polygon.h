#pragma once

#include "math/lanes.h"
#include "math/rounding.h"

// Steps on the n + 1 control points of a Bezier arc, for use inside kernels (see math/lanes.h).

namespace fcl_curves::detail {

/// The spread of the arc, as its entries (xx, yy, zz) and (xy, yz, zx).
///
/// With D_i = n (Q_{i+1} - Q_i) - chord, Jensen's inequality bounds the integral that defines the
/// spread by the mean of D_i D_i'. Rounding, with M the largest point: D_i errs by 3 n kEps M,
/// which moves the bound by half as much and is the caller's to allow for. The n terms of each sum
/// add n kEps / 2 of relative error, three times which goes on the diagonal.
[[gnu::always_inline]] inline void polygonSpread(const Lanes* q, int n, Lanes& squares,
                                                 Lanes& products) {
  const Lanes chord = q[n] - q[0];
  Lanes sum_squares = {0, 0, 0, 0};
  Lanes sum_products = sum_squares;
  FCL_CURVES_UNROLL
  for (int i = 0; i < n; ++i) {
    const Lanes d = static_cast<double>(n) * (q[i + 1] - q[i]) - chord;
    sum_squares += d * d;
    sum_products += d * Lanes{d[1], d[2], d[0], d[3]};
  }
  const double share = n > 0 ? 1.0 / n : 0;
  squares = sum_squares * (share * (1 + 2 * n * kEps));
  products = sum_products * share;
}

/// De Casteljau's algorithm at one half, for n up to 500. `whole` may be `left`. The sums are
/// halved at the end, which is exact, so each point errs by at most n kEps / 2 of the largest.
template <int kDegree>
[[gnu::always_inline]] inline void halvePolygon(const Lanes* whole, int n, Lanes* left,
                                                Lanes* right) {
  double scale = 1;
  if constexpr (kDegree != kAnyDegree) {
    Lanes q[kDegree + 1];
    FCL_CURVES_UNROLL
    for (int i = 0; i <= n; ++i) q[i] = whole[i];
    FCL_CURVES_UNROLL
    for (int level = 0; level <= n; ++level, scale *= 0.5) {
      left[level] = scale * q[0];
      right[n - level] = scale * q[n - level];
      FCL_CURVES_UNROLL
      for (int i = 0; i < n - level; ++i) q[i] += q[i + 1];
    }
  } else {
    // Four levels at a time, so that the sums between them stay in registers.
    const Lanes* row = whole;
    int level = 0;
    for (; level + 4 <= n; level += 4, scale *= 0.0625, row = right) {
      const Lanes first = row[0] + row[1];
      const Lanes next = row[1] + row[2];
      const Lanes second = first + next;
      Lanes last0 = row[3];
      Lanes last1 = row[2] + row[3];
      Lanes last2 = next + last1;
      Lanes last3 = second + last2;
      const Lanes edge[4] = {row[0], first, second, last3};
      const int last = n - level;
      for (int i = 4; i <= last; ++i) {
        const Lanes sum0 = row[i];
        const Lanes sum1 = last0 + sum0;
        const Lanes sum2 = last1 + sum1;
        const Lanes sum3 = last2 + sum2;
        right[i - 4] = last3 + sum3;
        last0 = sum0, last1 = sum1, last2 = sum2, last3 = sum3;
      }
      const Lanes far_edge[4] = {last0, last1, last2, last3};
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) {
        left[level + k] = scale / (1 << k) * edge[k];
        right[last - k] = scale / (1 << k) * far_edge[k];
      }
    }
    for (; level <= n; ++level, scale *= 0.5) {
      left[level] = scale * right[0];
      for (int i = 0; i < n - level; ++i) right[i] += right[i + 1];
      right[n - level] *= scale;
    }
  }
}

/// Sets q_i = points[i] - points[0], and returns M, at least the length of each.
[[gnu::always_inline]] inline double loadRelative(const Eigen::Vector3d* points, int n, Lanes* q) {
  const double* const first = points[0].data();
  const Lanes origin = {first[0], first[1], first[2], 0};
  Lanes largest = q[0] = Lanes{0, 0, 0, 0};
  FCL_CURVES_UNROLL
  for (int i = 1; i <= n; ++i) {
    const double* const p = points[i].data();
    const Lanes relative = Lanes{p[0], p[1], p[2], 0} - origin;
    const Lanes squared = relative * relative;
    q[i] = relative;
    largest = squared > largest ? squared : largest;
  }
  return __builtin_sqrt(largest[0] + largest[1] + largest[2]);
}

}  // namespace fcl_curves::detail
