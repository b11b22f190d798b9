#pragma once

#include "math/floats.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// What the compiler's generic vectors of eight floats cannot express, or make slow code of, in a
// class for each vector path. Without AVX, GCC compares them one lane at a time.

#if defined(__clang__)
#define FCL_CURVES_SHUFFLE(Order, v, ...) __builtin_shufflevector(v, v, __VA_ARGS__)
#else
#define FCL_CURVES_SHUFFLE(Order, v, ...) __builtin_shuffle(v, Order{__VA_ARGS__})
#endif

namespace fcl_curves::detail {

/// For any processor, by halves of four lanes.
struct BaselineFloats {
  FCL_CURVES_INLINE static Mask exceeds(const Floats& a, const Floats& b) {
    return joined<Mask>(half(a, 0) > half(b, 0), half(a, 1) > half(b, 1));
  }
  FCL_CURVES_INLINE static Mask isZero(const IntLanes& a) {
    return joined<Mask>(half<HalfInts>(a, 0) == 0, half<HalfInts>(a, 1) == 0);
  }
  FCL_CURVES_INLINE static Floats select(const Mask& mask, const Floats& a, const Floats& b) {
    return reinterpret_cast<FloatLanes>((mask.lanes & reinterpret_cast<IntLanes>(a.lanes)) |
                                        (~mask.lanes & reinterpret_cast<IntLanes>(b.lanes)));
  }
  /// These two give `b` if either is NaN.
  FCL_CURVES_INLINE static Floats larger(const Floats& a, const Floats& b) {
    return joined<Floats>(larger(half(a, 0), half(b, 0)), larger(half(a, 1), half(b, 1)));
  }
  FCL_CURVES_INLINE static Floats smaller(const Floats& a, const Floats& b) {
    return joined<Floats>(smaller(half(a, 0), half(b, 0)), smaller(half(a, 1), half(b, 1)));
  }
  /// The largest lane, in all lanes.
  FCL_CURVES_INLINE static Floats largest(const Floats& a) {
    const HalfLanes four = larger(half(a, 0), half(a, 1));
    const HalfLanes two = larger(four, FCL_CURVES_SHUFFLE(HalfInts, four, 2, 3, 0, 1));
    const HalfLanes one = larger(two, FCL_CURVES_SHUFFLE(HalfInts, two, 1, 0, 3, 2));
    return joined<Floats>(one, one);
  }

  /// One bit for each lane that is true.
  FCL_CURVES_INLINE static unsigned bits(const Mask& mask) {
#if defined(__x86_64__)
    return _mm_movemask_ps(half(mask, 0)) | _mm_movemask_ps(half(mask, 1)) << 4;
#else
    const HalfInts each = (half<HalfInts>(mask, 0) & HalfInts{1, 2, 4, 8}) |
                          (half<HalfInts>(mask, 1) & HalfInts{16, 32, 64, 128});
    return each[0] + each[1] + each[2] + each[3];
#endif
  }
  FCL_CURVES_INLINE static void takeRoot(Floats& a) {
    a = joined<Floats>(root(half(a, 0)), root(half(a, 1)));
  }

 private:
  using HalfInts = int __attribute__((vector_size(16)));

  template <typename Half = HalfLanes, typename Whole>
  FCL_CURVES_INLINE static Half half(const Whole& whole, std::size_t which) {
    Half part;
    std::memcpy(&part, reinterpret_cast<const char*>(&whole) + which * sizeof(part), sizeof(part));
    return part;
  }
  template <typename Whole, typename Half>
  FCL_CURVES_INLINE static Whole joined(const Half& first, const Half& second) {
    Whole whole;
    std::memcpy(&whole.lanes, &first, sizeof(first));
    std::memcpy(reinterpret_cast<char*>(&whole.lanes) + sizeof(first), &second, sizeof(second));
    return whole;
  }
  static HalfLanes larger(HalfLanes a, HalfLanes b) { return a > b ? a : b; }
  static HalfLanes smaller(HalfLanes a, HalfLanes b) { return a < b ? a : b; }
  static HalfLanes root(HalfLanes a) {
    return HalfLanes{__builtin_sqrtf(a[0]), __builtin_sqrtf(a[1]), __builtin_sqrtf(a[2]),
                     __builtin_sqrtf(a[3])};
  }
};

#if defined(__x86_64__)
/// The same. Only a function that is always inlined may return lanes, since the path decides how.
struct Avx2Floats {
  FCL_CURVES_INLINE static Mask exceeds(const Floats& a, const Floats& b) {
    return {a.lanes > b.lanes};
  }
  FCL_CURVES_INLINE static Mask isZero(const IntLanes& a) { return {a == 0}; }
  FCL_CURVES_INLINE static Floats select(const Mask& mask, const Floats& a, const Floats& b) {
    return mask.lanes ? a.lanes : b.lanes;
  }
  FCL_CURVES_INLINE static Floats larger(const Floats& a, const Floats& b) {
    return a.lanes > b.lanes ? a.lanes : b.lanes;
  }
  FCL_CURVES_INLINE static Floats smaller(const Floats& a, const Floats& b) {
    return a.lanes < b.lanes ? a.lanes : b.lanes;
  }
  FCL_CURVES_INLINE static Floats largest(const Floats& a) {
    const Floats four = larger(a, FCL_CURVES_SHUFFLE(IntLanes, a.lanes, 4, 5, 6, 7, 0, 1, 2, 3));
    const Floats two =
        larger(four, FCL_CURVES_SHUFFLE(IntLanes, four.lanes, 2, 3, 0, 1, 6, 7, 4, 5));
    return larger(two, FCL_CURVES_SHUFFLE(IntLanes, two.lanes, 1, 0, 3, 2, 5, 4, 7, 6));
  }
  FCL_CURVES_AVX2 static unsigned bits(const Mask& mask) {
    return _mm256_movemask_ps(reinterpret_cast<__m256>(mask.lanes));
  }
  FCL_CURVES_AVX2 static void takeRoot(Floats& a) { a.lanes = _mm256_sqrt_ps(a.lanes); }
};
#else
using Avx2Floats = BaselineFloats;
#endif

}  // namespace fcl_curves::detail

#undef FCL_CURVES_SHUFFLE
