# Registration, in real programs.

add_library(stock_world SHARED stock_world.cpp)
fcl_curves_configure(stock_world)
target_link_libraries(stock_world PUBLIC fcl Eigen3::Eigen)

add_library(curve_maker OBJECT curve_maker.cpp)
add_library(linked_main OBJECT linked.cpp)
foreach(objects curve_maker linked_main)
  fcl_curves_configure(${objects})
  set_target_properties(${objects} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(${objects} PRIVATE fcl_curves)
endforeach()

# The libraries are named as files, since CMake would sort targets by their dependencies.
function(add_link_order_test name first second)
  add_executable(${name} $<TARGET_OBJECTS:linked_main> $<TARGET_OBJECTS:curve_maker>)
  target_link_libraries(${name} PRIVATE -Wl,--no-as-needed $<TARGET_FILE:${first}>
    $<TARGET_FILE:${second}> stock_world fcl_curves)
  add_test(NAME registration.${name} COMMAND ${name})
endfunction()
add_link_order_test(plugin_first fcl_curves fcl)
add_link_order_test(fcl_first fcl fcl_curves)

if(BUILD_SHARED_LIBS)
  add_library(curve_module MODULE $<TARGET_OBJECTS:curve_maker>)
  target_link_libraries(curve_module PRIVATE fcl_curves)
  add_executable(opened opened.cpp)
  fcl_curves_configure(opened)
  target_link_libraries(opened PRIVATE stock_world ${CMAKE_DL_LIBS})
  add_dependencies(opened curve_module)
  add_test(NAME registration.opened COMMAND opened $<TARGET_FILE:curve_module>)
endif()

fcl_curves_add_test(unregistered_test SOURCES unregistered_test.cpp)
set_target_properties(unregistered_test PROPERTIES ENABLE_EXPORTS ON)

# FCL's templates that take a solver. They are slow to compile, and with a sanitizer far more so.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Sanitized")
  add_library(solver_calls OBJECT solver_calls.cpp)
  fcl_curves_configure(solver_calls)
  target_compile_options(solver_calls PRIVATE -O0)
  set_target_properties(solver_calls PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(solver_calls PUBLIC fcl_curves)
  add_library(hidden_solver_calls SHARED $<TARGET_OBJECTS:solver_calls>)
  target_link_libraries(hidden_solver_calls PRIVATE fcl_curves)
  target_link_options(hidden_solver_calls PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/solver_calls.map)
  fcl_curves_add_test(replaced_tables_test SOURCES own_tables_test.cpp
    LIBRARIES solver_calls test_scenes)
  target_compile_definitions(replaced_tables_test PRIVATE TABLES_ARE_HIDDEN=false)
  if(BUILD_SHARED_LIBS)
    fcl_curves_add_test(hidden_tables_test SOURCES own_tables_test.cpp
      LIBRARIES hidden_solver_calls test_scenes)
    target_compile_definitions(hidden_tables_test PRIVATE TABLES_ARE_HIDDEN=true)
    set_target_properties(hidden_tables_test PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endif()

# The package, in a project of someone else's.

set(parts)
foreach(part batch io robot ompl)
  if(TARGET fcl_curves_${part})
    list(APPEND parts ${part})
  endif()
endforeach()
list(JOIN parts "," parts)
file(GENERATE OUTPUT objects-$<CONFIG>.cmake
  CONTENT "set(OBJECTS \"$<TARGET_OBJECTS:fcl_curves>\" CACHE STRING \"\")")
foreach(way installed fetched)
  add_test(NAME package.${way} COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DPARTS=${parts}
    -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${way} -DGENERATOR=${CMAKE_GENERATOR}
    -DCOMPILER=${CMAKE_CXX_COMPILER} -DLIBDIR=${CMAKE_INSTALL_LIBDIR}
    -DOBJECTS=${CMAKE_CURRENT_BINARY_DIR}/objects-$<CONFIG>.cmake
    -P ${CMAKE_CURRENT_SOURCE_DIR}/consume.cmake)
  set_tests_properties(package.${way} PROPERTIES LABELS package TIMEOUT 1800)
endforeach()
