fcl_curves_add_test(body_test LIBRARIES curve_families test_scenes SOURCES
  continuous_test.cpp known_bodies.cpp property_test.cpp swept_body_test.cpp)
