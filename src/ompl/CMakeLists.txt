fcl_curves_need_part(OMPL ROBOT fcl_curves_robot)
fcl_curves_need_package(OMPL ompl)

fcl_curves_add_library(ompl ball_validator.cpp body_validator.cpp car_paths.cpp robot_validator.cpp
  validators.cpp)
target_link_libraries(fcl_curves_ompl PUBLIC fcl_curves::robot)
if(TARGET ompl::ompl)
  target_link_libraries(fcl_curves_ompl PUBLIC ompl::ompl)
  install(FILES ompl-dependencies.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/fcl_curves)
else()
  # OMPL 1.5 has variables only. Its own library comes first in the list; Debian's package does not
  # install the others, and the shared library does not need them named.
  list(GET OMPL_LIBRARIES 0 ompl_library)
  target_include_directories(fcl_curves_ompl SYSTEM PUBLIC ${OMPL_INCLUDE_DIR})
  target_link_libraries(fcl_curves_ompl PUBLIC ${ompl_library})
endif()
