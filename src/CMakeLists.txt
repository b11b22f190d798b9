# The core, layer by layer. Each layer includes only those before it.
set(core_sources)
foreach(layer math curve obstacle motion search query plugin scene)
  file(GLOB_RECURSE layer_sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  list(APPEND core_sources ${layer_sources})
endforeach()
fcl_curves_add_library(fcl_curves ${core_sources})
target_link_libraries(fcl_curves
  PUBLIC fcl Eigen3::Eigen octomap octomath Boost::headers Threads::Threads)
if(assert_flag)
  target_compile_options(fcl_curves INTERFACE "SHELL:${assert_flag}")
endif()
# libfcl's tables point into this library, so it must never be unloaded.
target_link_options(fcl_curves PRIVATE LINKER:-z,nodelete)

foreach(part batch io io/robot ompl moveit cli python)
  cmake_path(GET part FILENAME option)
  string(TOUPPER ${option} option)
  if(FCL_CURVES_BUILD_${option})
    add_subdirectory(${part})
  endif()
endforeach()

# For the tests and the examples, each option says whether its part is there.
foreach(part batch io robot ompl moveit python)
  string(TOUPPER ${part} option)
  if(NOT TARGET fcl_curves_${part})
    set(FCL_CURVES_BUILD_${option} OFF PARENT_SCOPE)
  endif()
endforeach()
if(NOT TARGET fcl-curves)
  set(FCL_CURVES_BUILD_CLI OFF PARENT_SCOPE)
endif()
