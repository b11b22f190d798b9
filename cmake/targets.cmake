# What all of the project's targets have in common.

# Sets the language level and the warnings. No flag here may change the instruction set: that would
# change Eigen's alignment, and with it the layout of the types shared with libfcl.
function(fcl_curves_configure target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  set_target_properties(${target} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
    $<$<BOOL:${FCL_CURVES_WERROR}>:-Werror>)
endfunction()

# fcl_curves_add_library(<name> <source>...) adds the installed library fcl_curves::<name>.
# Its target is fcl_curves for the core, and fcl_curves_<name> otherwise.
function(fcl_curves_add_library name)
  set(target fcl_curves_${name})
  if(name STREQUAL "fcl_curves")
    set(target fcl_curves)
  endif()
  add_library(${target} ${ARGN})
  add_library(fcl_curves::${name} ALIAS ${target})
  fcl_curves_configure(${target})
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # The bounds need IEEE arithmetic, whatever flags an enclosing project sets.
  target_compile_options(${target} PRIVATE -fno-fast-math -fno-math-errno
    -fno-semantic-interposition $<$<CONFIG:>:-O2>)
  # GCC clears a small result with `rep stos`, which takes longer to start than the stores would.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${target} PRIVATE -mstringop-strategy=libcall)
  endif()
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    POSITION_INDEPENDENT_CODE ON
    VISIBILITY_INLINES_HIDDEN ON
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    INSTALL_RPATH "$ORIGIN")
  # One export set each, so that a user of the core needs none of the other parts' dependencies.
  install(TARGETS ${target} EXPORT ${target}_targets)
  install(EXPORT ${target}_targets NAMESPACE fcl_curves:: FILE ${name}-targets.cmake
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/fcl_curves)
endfunction()

# fcl_curves_add_program(<name> SOURCES <source>... LIBRARIES <library>...)
function(fcl_curves_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  fcl_curves_configure(${name})
  target_link_libraries(${name} PRIVATE fcl_curves::fcl_curves ${arg_LIBRARIES})
endfunction()
