#pragma once

#include "math/quad.h"

// Arithmetic on eight floats at once. Each lane rounds as a float does. Comparisons, choices and
// roots are in float_paths.h.

namespace fcl_curves::detail {

/// One operation on floats has a relative error of at most this.
inline constexpr double kFloatUnit = 0x1p-24;
inline constexpr int kFloatLanes = 8;

using FloatLanes = float __attribute__((vector_size(32), aligned(4), may_alias));
using HalfLanes = float __attribute__((vector_size(16)));
using IntLanes = int __attribute__((vector_size(32), aligned(4), may_alias));

struct Floats {
  FloatLanes lanes;

  Floats() = default;
  // By halves, since GCC fills a list of eight one lane at a time.
  FCL_CURVES_INLINE Floats(float all) {
    const HalfLanes half{all, all, all, all};
    std::memcpy(&lanes, &half, sizeof(half));
    std::memcpy(reinterpret_cast<char*>(&lanes) + sizeof(half), &half, sizeof(half));
  }
  FCL_CURVES_INLINE Floats(const FloatLanes& each) : lanes(each) {}
};

/// The outcome of a comparison, in which NaN gives false.
struct Mask {
  IntLanes lanes;
};

FCL_CURVES_INLINE Floats operator+(const Floats& a, const Floats& b) { return a.lanes + b.lanes; }
FCL_CURVES_INLINE Floats operator-(const Floats& a, const Floats& b) { return a.lanes - b.lanes; }
FCL_CURVES_INLINE Floats operator*(const Floats& a, const Floats& b) { return a.lanes * b.lanes; }
FCL_CURVES_INLINE Floats operator/(const Floats& a, const Floats& b) { return a.lanes / b.lanes; }
FCL_CURVES_INLINE Floats operator-(const Floats& a) { return -a.lanes; }
FCL_CURVES_INLINE Mask operator&(const Mask& a, const Mask& b) { return {a.lanes & b.lanes}; }

FCL_CURVES_INLINE Floats absolute(const Floats& a) {
  return reinterpret_cast<FloatLanes>(reinterpret_cast<IntLanes>(a.lanes) & 0x7fffffff);
}

/// For |angle| <= kMaxLaneAngle, each errs by at most kLaneSineError.
///
/// In units of kFloatUnit: the nearest multiple k of pi is taken off in two steps, the first of
/// which is exact, and that errs by 4. The rest r is at most 1.58. Taylor's series to the degrees
/// 11 and 12 leave 1.58^13 / 13! < 1.1 of a unit. Horner's rule rounds each term at most 16 times,
/// with the coefficients and the square, and the terms sum to at most cosh 1.58 < 2.6.
inline constexpr double kMaxLaneAngle = 64;
inline constexpr double kLaneSineError = 48 * kFloatUnit;

FCL_CURVES_INLINE void sineAndCosine(const Floats& angle, Floats& sine, Floats& cosine) {
  constexpr float kRounder = 0x1.8p23F;  // A sum with it has no fraction, and k in its low bits.
  const Floats shifted = angle * 0.318309886F + kRounder;
  const Floats k = shifted - kRounder;
  const Floats r = (angle - k * 3.140625F) - k * 9.67653589793e-4F;
  const Floats x = r * r;
  const Floats odd =
      r * (1.0F +
           x * (-1.0F / 6 + x * (1.0F / 120 + x * (-1.0F / 5040 +
                                                   x * (1.0F / 362880 + x * (-1.0F / 39916800))))));
  const Floats even =
      1.0F +
      x * (-0.5F + x * (1.0F / 24 +
                        x * (-1.0F / 720 +
                             x * (1.0F / 40320 + x * (-1.0F / 3628800 + x * (1.0F / 479001600))))));
  using Bits = unsigned __attribute__((vector_size(32)));
  const Bits sign = reinterpret_cast<Bits>(shifted.lanes) << 31U;
  sine = reinterpret_cast<FloatLanes>(reinterpret_cast<Bits>(odd.lanes) ^ sign);
  cosine = reinterpret_cast<FloatLanes>(reinterpret_cast<Bits>(even.lanes) ^ sign);
}

/// Eight vectors.
struct Floats3 {
  Floats x, y, z;
};

FCL_CURVES_INLINE Floats3 inAllLanes(const Eigen::Vector3f& v) {
  return {v.data()[0], v.data()[1], v.data()[2]};
}
FCL_CURVES_INLINE Floats3 operator+(const Floats3& a, const Floats3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
FCL_CURVES_INLINE Floats3 operator-(const Floats3& a, const Floats3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
FCL_CURVES_INLINE Floats3 operator*(const Floats& s, const Floats3& a) {
  return {s * a.x, s * a.y, s * a.z};
}
FCL_CURVES_INLINE Floats dot(const Floats3& a, const Floats3& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
FCL_CURVES_INLINE Floats3 cross(const Floats3& a, const Floats3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace fcl_curves::detail
