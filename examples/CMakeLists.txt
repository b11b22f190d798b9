# Each example is also a test: it must run to its end and return zero.
function(fcl_curves_add_example name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;TEST_ARGUMENTS")
  fcl_curves_add_program(${name} SOURCES ${arg_SOURCES} LIBRARIES ${arg_LIBRARIES})
  add_test(NAME example.${name} COMMAND ${name} ${arg_TEST_ARGUMENTS})
endfunction()

include(curve_examples.cmake)
