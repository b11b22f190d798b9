fcl_curves_add_test(property_test SOURCES guarantee_test.cpp reference_obstacles.cpp
  LIBRARIES curve_families test_scenes)

# Once more on the other vector path, with the tests of the core.
foreach(program property_test core_test curve_test)
  add_test(NAME baseline_path.${program} COMMAND ${program} --gtest_brief=1)
  set_tests_properties(baseline_path.${program} PROPERTIES
    ENVIRONMENT FCL_CURVES_VECTOR_PATH=baseline)
endforeach()
