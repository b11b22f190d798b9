fcl_curves_add_test(core_test LIBRARIES test_scenes SOURCES
  broadphase_test.cpp contract_test.cpp limits_test.cpp queries_test.cpp reference_cases_test.cpp
  shapes_test.cpp trees_test.cpp vehicles_test.cpp)
