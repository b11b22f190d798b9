cmake_minimum_required(VERSION 3.22)
# C is enabled because the CMake packages of some dependencies need it.
project(fcl_curves VERSION 0.2.0 LANGUAGES C CXX
  DESCRIPTION "Curves as FCL geometry, with proven distance and collision")

# OMPL's package looks for Boost, which CMake's own module would warn about.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()

include(CMakeDependentOption)
include(GNUInstallDirs)
include(cmake/parts.cmake)

option(BUILD_SHARED_LIBS "Build shared libraries" ON)
fcl_curves_part_option(BATCH "Build fcl_curves::batch (OpenMP)")
fcl_curves_part_option(IO "Build fcl_curves::io, the file readers")
fcl_curves_part_option(ROBOT "Build fcl_curves::robot")
fcl_curves_part_option(OMPL "Build fcl_curves::ompl")
fcl_curves_part_option(MOVEIT "Build fcl_curves::moveit and its plugins")
fcl_curves_part_option(CLI "Build the fcl-curves program")
fcl_curves_part_option(PYTHON "Build the Python package")
option(FCL_CURVES_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(FCL_CURVES_BUILD_BENCHMARKS "Build the benchmarks (Google Benchmark, Open CASCADE)" OFF)
cmake_dependent_option(FCL_CURVES_BUILD_FUZZERS "Build the readers' libFuzzer targets (Clang)" OFF
  FCL_CURVES_BUILD_IO OFF)
option(FCL_CURVES_WERROR "Treat compiler warnings as errors" OFF)
set(FCL_CURVES_SHARED_DIR "" CACHE PATH
  "Folder with the reference cases/ and data/; tests that read it are skipped without it")

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
endif()

find_package(fcl 0.7 REQUIRED)
# Asking for a version would pass over Eigen 5, which calls itself incompatible with every 3.x.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.3)
  message(FATAL_ERROR "fcl_curves needs Eigen 3.3 or later, and this is ${Eigen3_VERSION}")
endif()
find_package(octomap REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Threads REQUIRED)

# FCL's headers use assert() and leave it to Eigen to declare, which Eigen 3.4 was the last to do.
if(Eigen3_VERSION VERSION_GREATER_EQUAL 3.4.90)
  set(assert_flag "-include assert.h")
  add_compile_options("SHELL:${assert_flag}")
endif()

include(cmake/targets.cmake)
add_subdirectory(src)
include(cmake/package.cmake)
include(cmake/cpack.cmake)

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
endif()
if(FCL_CURVES_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if((PROJECT_IS_TOP_LEVEL AND BUILD_TESTING) OR FCL_CURVES_BUILD_BENCHMARKS)
  add_subdirectory(test/support)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  add_subdirectory(test)
endif()
if(FCL_CURVES_BUILD_BENCHMARKS)
  add_subdirectory(test/benchmark)
endif()
