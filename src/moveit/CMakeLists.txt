fcl_curves_need_package(MOVEIT moveit_core)
if(moveit_core_VERSION VERSION_GREATER_EQUAL 2.12)
  set(adapter_base planning_interface::PlanningResponseAdapter)
  set(adapter_library moveit_core::moveit_planning_interface)
elseif(moveit_core_VERSION MATCHES "^2\\.5\\.")
  set(adapter_base planning_request_adapter::PlanningRequestAdapter)
  set(adapter_library moveit_core::moveit_planning_request_adapter)
else()
  fcl_curves_leave_out(MOVEIT
    "it needs MoveIt 2.5 (Humble), or 2.12 (Jazzy) or later, and this is ${moveit_core_VERSION}")
endif()

fcl_curves_add_library(moveit prepared_robot.cpp prepared_scene.cpp prove.cpp segments.cpp shapes.cpp)
target_link_libraries(fcl_curves_moveit PUBLIC fcl_curves::fcl_curves
  moveit_core::moveit_planning_scene moveit_core::moveit_planning_interface ${adapter_library})
install(FILES moveit-dependencies.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/fcl_curves)

add_subdirectory(plugins)
