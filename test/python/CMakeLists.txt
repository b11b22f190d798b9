set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1)

execute_process(COMMAND ${Python_EXECUTABLE} -c "import pytest, scipy" RESULT_VARIABLE missing
  ERROR_QUIET)
if(missing)
  message(WARNING "The Python tests are left out, as ${Python_EXECUTABLE} lacks pytest or SciPy")
else()
  add_test(NAME python.pytest COMMAND ${Python_EXECUTABLE} -m pytest --quiet
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python.pytest PROPERTIES ENVIRONMENT "${environment}")
endif()

# The C++ side of speed.py.
add_library(python_speed MODULE EXCLUDE_FROM_ALL speed.cpp)
fcl_curves_configure(python_speed)
target_link_libraries(python_speed PRIVATE fcl_curves::io)
add_custom_target(python_benchmark
  COMMAND ${CMAKE_COMMAND} -E env ${environment} ${Python_EXECUTABLE}
          ${CMAKE_CURRENT_SOURCE_DIR}/speed.py $<TARGET_FILE:python_speed>
  DEPENDS fcl_curves_python USES_TERMINAL)
