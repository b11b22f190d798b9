find_package(orocos_kdl REQUIRED)
find_package(urdfdom REQUIRED)
include(sampled_robot.cmake)

fcl_curves_add_test(robot_test
  SOURCES files_test.cpp first_pass_test.cpp motion_test.cpp property_test.cpp queries_test.cpp
  LIBRARIES sampled_robot ${orocos_kdl_LIBRARIES} urdfdom::urdfdom_model)

if(TARGET fcl-curves)
  find_package(nlohmann_json 3.9 REQUIRED)
  fcl_curves_add_test(robot_program_test
    SOURCES command_line_test.cpp message_fields_test.cpp plan_command_test.cpp
      scene_command_test.cpp
    LIBRARIES fcl_curves::robot nlohmann_json::nlohmann_json)
  target_compile_definitions(robot_program_test
    PRIVATE FCL_CURVES_PROGRAM="$<TARGET_FILE:fcl-curves>")
  add_dependencies(robot_program_test fcl-curves)
endif()

if(TARGET fuzzers)
  # The library once more, instrumented.
  find_package(tinyxml2 REQUIRED)
  get_target_property(robot_sources fcl_curves_robot SOURCES)
  add_library(fuzzed_robot STATIC ${robot_sources})
  fcl_curves_configure(fuzzed_robot)
  target_link_libraries(fuzzed_robot PUBLIC fuzzed_readers urdfdom::urdfdom_model tinyxml2::tinyxml2)
  fcl_curves_add_program(fuzz_robot SOURCES fuzz_robot.cpp LIBRARIES fuzzed_robot)
  target_compile_definitions(fuzz_robot PRIVATE ARM_DIR="${PROJECT_SOURCE_DIR}/examples/data/arm")
  target_link_options(fuzz_robot PRIVATE -fsanitize=fuzzer,address,undefined)
  add_dependencies(fuzzers fuzz_robot)
endif()

add_test(NAME baseline_path.first_pass COMMAND robot_test --gtest_brief=1 --gtest_filter=FirstPass.*)
set_tests_properties(baseline_path.first_pass PROPERTIES ENVIRONMENT FCL_CURVES_VECTOR_PATH=baseline)
