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
