# Each example is also a test: it must return zero, or print what it is there to show.
function(fcl_curves_add_example name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;TEST_ARGUMENTS")
  fcl_curves_add_program(${name} SOURCES ${arg_SOURCES} LIBRARIES ${arg_LIBRARIES})
  add_test(NAME example.${name} COMMAND ${name} ${arg_TEST_ARGUMENTS})
endfunction()

fcl_curves_add_example(custom_curve SOURCES custom_curve.cpp)
fcl_curves_add_example(paper
  SOURCES paper/main.cpp paper/measure.cpp paper/pictures.cpp paper/scenes.cpp paper/tables.cpp
  TEST_ARGUMENTS --quick --pictures ${CMAKE_CURRENT_BINARY_DIR}/paper_pictures)

foreach(name broad_phase flight_check push_clear swarm)
  fcl_curves_add_example(${name} SOURCES ${name}.cpp)
endforeach()
target_compile_definitions(flight_check PRIVATE
  DEFAULT_MAP="/usr/share/doc/liboctomap-dev/examples/data/geb079.bt")
set_tests_properties(example.flight_check PROPERTIES PASS_REGULAR_EXPRESSION
  "the whole curve is clear.*waypoints are free. the whole curve collides")
set_tests_properties(example.broad_phase PROPERTIES PASS_REGULAR_EXPRESSION
  "0.0 m: no collision\nWith a drift of 0.3 m: collision\n  within")
set_tests_properties(example.swarm PROPERTIES PASS_REGULAR_EXPRESSION
  "0.0 s apart: not clear.*0.8 s apart: clear")

if(TARGET fcl_curves_ompl)
  include(${CMAKE_CURRENT_LIST_DIR}/pipeline/steps.cmake)
  fcl_curves_add_example(pipeline SOURCES pipeline/main.cpp LIBRARIES pipeline_steps)
  target_compile_definitions(pipeline PRIVATE ARM_DIR="${CMAKE_CURRENT_LIST_DIR}/data/arm")
  fcl_curves_add_example(parking SOURCES parking.cpp LIBRARIES fcl_curves::ompl)
endif()
