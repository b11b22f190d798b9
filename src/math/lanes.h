#pragma once

#include <array>
#include <cstring>
#include <utility>

#include <Eigen/Core>

#include "math/sanitized.h"
#include "math/vector_path.h"

// Points as vectors of four lanes, and kernels on them that are built for each vector path.

// Instrumented, unrolled kernels and a flattened search take many minutes to compile.
#ifdef FCL_CURVES_SANITIZED
#define FCL_CURVES_UNROLL
#define FCL_CURVES_FLATTEN
#else
#define FCL_CURVES_UNROLL _Pragma("GCC unroll 12")
#define FCL_CURVES_FLATTEN [[gnu::flatten]]
#endif

namespace fcl_curves::detail {

/// Four numbers; for a point, x, y, z and zero. Its alignment is that of a double, whichever
/// instructions are in use.
using Lanes = double __attribute__((vector_size(32), aligned(8), may_alias));

/// Degrees up to this have a kernel of their own, with its loops unrolled.
inline constexpr int kMaxUnrolled = 11;

/// Marks the kernel that takes its degree at run time.
inline constexpr int kAnyDegree = -1;

/// `Kernel<degree>::run` must be always_inline, and take the degree and then `Arguments`.
template <template <int> class Kernel, typename... Arguments>
class KernelTable {
 public:
  using Function = void (*)(int, Arguments...);

  static Function forDegree(int degree) {
    static const auto functions = choose(std::make_integer_sequence<int, kMaxUnrolled + 1>());
    return functions[degree <= kMaxUnrolled ? degree : kMaxUnrolled + 1];
  }

 private:
  template <int kDegree>
  static void baseline(int degree, Arguments... arguments) {
    Kernel<kDegree>::run(kDegree == kAnyDegree ? degree : kDegree, arguments...);
  }

  template <int kDegree>
  FCL_CURVES_AVX2 static void avx2(int degree, Arguments... arguments) {
    Kernel<kDegree>::run(kDegree == kAnyDegree ? degree : kDegree, arguments...);
  }

  template <int... kDegrees>
  static std::array<Function, kMaxUnrolled + 2> choose(std::integer_sequence<int, kDegrees...>) {
    if (useAvx2()) return {avx2<kDegrees>..., avx2<kAnyDegree>};
    return {baseline<kDegrees>..., baseline<kAnyDegree>};
  }
};

/// The vector (x, y, z), with x and y stored as one. Eigen loads them as one, and a processor
/// stalls on a load that spans two recent stores.
inline Eigen::Vector3d packed(double x, double y, double z) {
  using TwoLanes = double __attribute__((vector_size(16)));
  const TwoLanes first{x, y};
  Eigen::Vector3d point;
  std::memcpy(point.data(), &first, sizeof(first));
  point.z() = z;
  return point;
}

// These pass lanes by reference, since how they are passed by value depends on the path.

[[gnu::always_inline]] inline void load(Lanes& lanes, const Eigen::Vector3d& point) {
  const double* const p = point.data();
  lanes = Lanes{p[0], p[1], p[2], 0};
}

[[gnu::always_inline]] inline void store(Eigen::Vector3d& point, const Lanes& lanes) {
  for (int k = 0; k < 3; ++k) point.data()[k] = lanes[k];
}

}  // namespace fcl_curves::detail
