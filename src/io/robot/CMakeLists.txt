fcl_curves_need_part(ROBOT IO fcl_curves_io)
fcl_curves_need_package(ROBOT urdfdom)
fcl_curves_need_package(ROBOT tinyxml2)

file(GLOB robot_sources CONFIGURE_DEPENDS *.cpp)
fcl_curves_add_library(robot ${robot_sources})
target_link_libraries(fcl_curves_robot
  PUBLIC fcl_curves::fcl_curves fcl_curves::io
  PRIVATE urdfdom::urdfdom_model tinyxml2::tinyxml2)

# A shared library brings its private dependencies along; the user of a static one links them.
if(NOT BUILD_SHARED_LIBS)
  install(FILES robot-dependencies.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/fcl_curves)
endif()
