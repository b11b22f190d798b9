#pragma once

namespace fcl_curves::detail {

/// Whether the kernels built for AVX2 and FMA run: if the processor has both, unless the
/// environment sets FCL_CURVES_VECTOR_PATH=baseline. Choosing at run time keeps the build's flags,
/// and so Eigen's alignment, the same as libfcl's.
bool useAvx2();

}  // namespace fcl_curves::detail

#if defined(__x86_64__)
#define FCL_CURVES_AVX2 __attribute__((target("avx2,fma")))
#else
#define FCL_CURVES_AVX2
#endif
