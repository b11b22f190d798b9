# The FCL reference, which the tests and the benchmark share.
if(NOT TARGET sampled_robot)
  add_library(sampled_robot STATIC ${CMAKE_CURRENT_LIST_DIR}/sampled_robot.cpp)
  fcl_curves_configure(sampled_robot)
  target_link_libraries(sampled_robot PUBLIC test_scenes fcl_curves::robot)
endif()
