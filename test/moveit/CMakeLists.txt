function(skip_moveit_test name reason)
  add_test(NAME moveit.${name} COMMAND ${CMAKE_COMMAND} -E echo "Skipped: ${reason}")
  set_tests_properties(moveit.${name} PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
endfunction()

if(NOT TARGET fcl_curves_moveit)
  skip_moveit_test(function "built without MoveIt 2")
  skip_moveit_test(plugins "built without MoveIt 2")
  return()
endif()

# fcl_curves_add_moveit_support(<name> <source> <library>...) adds code that programs here share.
function(fcl_curves_add_moveit_support name source)
  add_library(${name} STATIC ${source})
  fcl_curves_configure(${name})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}/test ${PROJECT_SOURCE_DIR}/src)
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

find_package(moveit_core REQUIRED)
fcl_curves_add_moveit_support(moveit_workcell workcell.cpp fcl_curves::moveit)
fcl_curves_add_test(moveit_test SOURCES scene_test.cpp trajectory_test.cpp LIBRARIES moveit_workcell)

find_package(moveit_ros_planning QUIET)
if(NOT moveit_ros_planning_FOUND OR NOT TARGET fcl_curves_moveit_planner)
  skip_moveit_test(plugins "built without moveit_ros_planning or MoveIt's OMPL plugin")
  return()
endif()

find_package(pluginlib REQUIRED)
fcl_curves_add_moveit_support(moveit_pipeline pipeline.cpp moveit_workcell pluginlib::pluginlib
  moveit_ros_planning::moveit_planning_pipeline)
target_compile_definitions(moveit_pipeline PRIVATE FCL_CURVES_PREFIX="${PROJECT_BINARY_DIR}")
add_dependencies(moveit_pipeline fcl_curves_moveit_adapter fcl_curves_moveit_planner)
fcl_curves_add_test(moveit_plugins_test SOURCES plugins_test.cpp LIBRARIES moveit_pipeline)

# The figures of docs/moveit.md.
find_package(yaml-cpp QUIET)
if(yaml-cpp_FOUND)
  fcl_curves_add_program(moveit_benchmark SOURCES benchmark.cpp panda_problems.cpp
    LIBRARIES moveit_pipeline ${YAML_CPP_LIBRARIES})
  set_target_properties(moveit_benchmark PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
