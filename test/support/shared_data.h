#pragma once

#include <filesystem>
#include <string>

#include <gtest/gtest.h>

namespace fcl_curves::test {

/// A path under the folder that the CMake option FCL_CURVES_SHARED_DIR names.
inline std::string sharedPath(const std::string& relative) {
  return (std::filesystem::path(FCL_CURVES_SHARED_DIR) / relative).string();
}

}  // namespace fcl_curves::test

/// Reports the test as skipped unless the reference data is there.
#define SKIP_WITHOUT_SHARED_DATA()                          \
  if (std::filesystem::path(FCL_CURVES_SHARED_DIR).empty()) \
  GTEST_SKIP() << "set FCL_CURVES_SHARED_DIR to run this test"
