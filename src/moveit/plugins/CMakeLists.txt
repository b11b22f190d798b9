# The plugins, and the files by which pluginlib finds them. The build folder gets the layout of an
# installed prefix, so either can go into AMENT_PREFIX_PATH.

find_package(pluginlib REQUIRED)

set(share ${PROJECT_BINARY_DIR}/share)
set(descriptions)

# add_plugin(<target> <class> BASE <base class> DESCRIPTION <text> SOURCES <source>...)
function(add_plugin target class)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "BASE;DESCRIPTION" "SOURCES")
  add_library(${target} MODULE ${arg_SOURCES})
  fcl_curves_configure(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${target} PRIVATE fcl_curves::moveit plugin_parameters pluginlib::pluginlib)
  # A planning context may outlive the pipeline, and with it the validator's code.
  target_link_options(${target} PRIVATE LINKER:-z,nodelete)
  set_target_properties(${target} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
    INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
  install(TARGETS ${target} LIBRARY DESTINATION lib)
  configure_file(plugin.xml.in ${share}/fcl_curves/${target}.xml @ONLY)
  set(descriptions "${descriptions}share/fcl_curves/${target}.xml\n" PARENT_SCOPE)
endfunction()

add_library(plugin_parameters OBJECT parameters.cpp)
fcl_curves_configure(plugin_parameters)
target_include_directories(plugin_parameters PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(plugin_parameters PRIVATE fcl_curves::moveit)
set_target_properties(plugin_parameters PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_plugin(fcl_curves_moveit_adapter ProveClear BASE ${adapter_base} SOURCES adapter.cpp
  DESCRIPTION "Fails every plan that is not proven clear along its whole motion.")

# Jazzy's target for the OMPL interface names another include folder than the one it installs.
find_package(moveit_planners_ompl QUIET)
if(moveit_planners_ompl_FOUND AND TARGET fcl_curves_ompl)
  set(prefix ${moveit_planners_ompl_DIR}/../../..)
  find_path(MOVEIT_OMPL_INCLUDE_DIR moveit/ompl_interface REQUIRED HINTS ${prefix}/include
    PATH_SUFFIXES moveit_planners moveit_planners_ompl)
  find_library(MOVEIT_OMPL_LIBRARY moveit_ompl_interface REQUIRED HINTS ${prefix}/lib)
  add_plugin(fcl_curves_moveit_planner ProvenOMPLPlanner BASE planning_interface::PlannerManager
    SOURCES group_validator.cpp planner.cpp
    DESCRIPTION "MoveIt's OMPL planner, with every motion between two states proven clear.")
  target_compile_definitions(fcl_curves_moveit_planner PRIVATE FCL_CURVES_OMPL_INTERFACE)
  target_include_directories(fcl_curves_moveit_planner SYSTEM PRIVATE ${MOVEIT_OMPL_INCLUDE_DIR})
  target_link_libraries(fcl_curves_moveit_planner PRIVATE fcl_curves::ompl ${MOVEIT_OMPL_LIBRARY})
else()
  message(STATUS "fcl_curves/ProvenOMPLPlanner needs moveit_planners_ompl and fcl_curves::ompl, "
    "and is not built")
endif()

set(index ${share}/ament_index/resource_index)
file(WRITE ${index}/packages/fcl_curves "")
file(WRITE ${index}/moveit_core__pluginlib__plugin/fcl_curves "${descriptions}")
configure_file(${PROJECT_SOURCE_DIR}/package.xml ${share}/fcl_curves/package.xml COPYONLY)
# colcon.pkg names this hook: colcon does not put a plain CMake package into that path by itself.
file(WRITE ${share}/fcl_curves/hook/ament_prefix_path.dsv "prepend-non-duplicate;AMENT_PREFIX_PATH;\n")
install(DIRECTORY ${share}/ament_index ${share}/fcl_curves DESTINATION share)
