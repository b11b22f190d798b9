fcl_curves_add_test(core_test LIBRARIES test_scenes SOURCES
  broadphase_test.cpp constant_distance_test.cpp contract_test.cpp fcl_boundary_test.cpp limits_test.cpp
  prepared_octree_test.cpp queries_test.cpp
  reference_cases_test.cpp robot_options_test.cpp shapes_test.cpp solid_mesh_test.cpp trees_test.cpp
  vehicles_test.cpp world_test.cpp)
# Quiets a notice in Boost 1.74's JSON parser.
target_compile_definitions(core_test PRIVATE BOOST_BIND_GLOBAL_PLACEHOLDERS)

# Sanitizers reserve far more address space than the cap.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Sanitized" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  add_test(NAME limits_in_one_gigabyte
    COMMAND sh -c "ulimit -v 1000000 && exec \"$0\" --gtest_filter=Limits*" $<TARGET_FILE:core_test>)
endif()

fcl_curves_add_test(grids_and_clouds_test LIBRARIES test_scenes SOURCES grids_and_clouds_test.cpp)
