# The steps of the pipeline example, which the tests and the benchmark run too.
if(NOT TARGET pipeline_steps)
  find_package(yaml-cpp REQUIRED)
  add_library(pipeline_steps STATIC ${CMAKE_CURRENT_LIST_DIR}/steps.cpp)
  fcl_curves_configure(pipeline_steps)
  target_include_directories(pipeline_steps PUBLIC ${CMAKE_CURRENT_LIST_DIR}/..)
  target_link_libraries(pipeline_steps
    PUBLIC fcl_curves::robot
    PRIVATE fcl_curves::ompl $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
endif()
