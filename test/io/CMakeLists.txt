# Assimp is the reference for the mesh formats that the library reads itself.
find_package(assimp REQUIRED)

fcl_curves_add_test(io_test
  SOURCES map_test.cpp mesh_test.cpp scene_test.cpp trajectory_test.cpp
  LIBRARIES fcl_curves::io assimp::assimp)

option(FCL_CURVES_BUILD_FUZZERS "Build the readers' libFuzzer targets (Clang)" OFF)
if(FCL_CURVES_BUILD_FUZZERS)
  add_subdirectory(../fuzz ${CMAKE_CURRENT_BINARY_DIR}/../fuzz)
endif()
