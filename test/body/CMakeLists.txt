fcl_curves_add_test(body_test LIBRARIES curve_families test_scenes SOURCES
  continuous_test.cpp first_pass_test.cpp known_bodies.cpp property_test.cpp swept_body_test.cpp)

add_test(NAME baseline_path.bodies COMMAND body_test --gtest_brief=1 --gtest_filter=FirstPass.*)
set_tests_properties(baseline_path.bodies PROPERTIES ENVIRONMENT FCL_CURVES_VECTOR_PATH=baseline)
