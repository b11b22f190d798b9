if(TARGET fcl_curves_ompl)
  include(${PROJECT_SOURCE_DIR}/examples/pipeline/steps.cmake)
  include(${PROJECT_SOURCE_DIR}/test/robot/sampled_robot.cmake)
  fcl_curves_add_program(robot_benchmark SOURCES edges.cpp main.cpp near_miss.cpp trajectories.cpp
    LIBRARIES fcl_curves::ompl pipeline_steps sampled_robot)
  target_compile_definitions(robot_benchmark
    PRIVATE FCL_CURVES_SHARED_DIR="${FCL_CURVES_SHARED_DIR}"
            ARM_DIR="${PROJECT_SOURCE_DIR}/examples/data/arm")
endif()
