fcl_curves_need_package(IO yaml-cpp)
fcl_curves_need_package(IO assimp)
fcl_curves_need_package(IO tinyxml2)
fcl_curves_need_package(IO PNG)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
fcl_curves_need_package(IO LZF)
# yaml-cpp 0.8 moved its target into a namespace.
set(yaml_target yaml-cpp)
if(TARGET yaml-cpp::yaml-cpp)
  set(yaml_target yaml-cpp::yaml-cpp)
endif()

file(GLOB io_sources CONFIGURE_DEPENDS *.cpp map/*.cpp mesh/*.cpp message/*.cpp table/*.cpp)
fcl_curves_add_library(io ${io_sources})
target_link_libraries(fcl_curves_io
  PUBLIC fcl_curves::fcl_curves
  PRIVATE ${yaml_target} assimp::assimp tinyxml2::tinyxml2 PNG::PNG LZF::LZF)

# A shared library brings its private dependencies along; the user of a static one links them.
if(NOT BUILD_SHARED_LIBS)
  install(FILES io-dependencies.cmake ${PROJECT_SOURCE_DIR}/cmake/FindLZF.cmake
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/fcl_curves)
endif()
