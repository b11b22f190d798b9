include(${PROJECT_SOURCE_DIR}/examples/pipeline/steps.cmake)

fcl_curves_add_test(ompl_test
  SOURCES allocations.cpp body_validator_test.cpp pipeline_test.cpp validators_test.cpp
  LIBRARIES fcl_curves::ompl pipeline_steps sampled_robot)
# Beside its callers, GCC takes the replaced operator delete for a mismatch.
set_source_files_properties(allocations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
