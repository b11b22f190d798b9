#include "math/vector_path.h"

#include <cstdlib>
#include <string_view>

namespace fcl_curves::detail {

bool useAvx2() {
#if defined(__x86_64__)
  const char* choice = std::getenv("FCL_CURVES_VECTOR_PATH");
  if (choice != nullptr && std::string_view(choice) == "baseline") return false;
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

}  // namespace fcl_curves::detail
