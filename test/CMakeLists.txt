find_package(GTest REQUIRED)
include(GoogleTest)

# fcl_curves_add_test(<name> SOURCES <source>... LIBRARIES <library>...) adds a GoogleTest program.
function(fcl_curves_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  fcl_curves_add_program(${name} SOURCES ${arg_SOURCES}
    LIBRARIES GTest::gtest_main GTest::gmock ${arg_LIBRARIES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/test ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(${name} PRIVATE FCL_CURVES_SHARED_DIR="${FCL_CURVES_SHARED_DIR}"
    FCL_CURVES_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Test code spends its time being compiled; the library under test keeps its own level.
  target_compile_options(${name} PRIVATE -O1)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

foreach(folder curve core body scene property threads package moveit)
  add_subdirectory(${folder})
endforeach()
if(FCL_CURVES_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
foreach(part batch io robot ompl cli python)
  string(TOUPPER ${part} option)
  if(FCL_CURVES_BUILD_${option})
    add_subdirectory(${part})
  endif()
endforeach()
