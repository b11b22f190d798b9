fcl_curves_need_part(CLI IO fcl_curves_io)
fcl_curves_need_package(CLI Boost 1.74 CONFIG COMPONENTS program_options)
fcl_curves_need_package(CLI nlohmann_json 3.9)

# The files that are named robot_* need the robot's readers.
file(GLOB cli_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB cli_robot_sources CONFIGURE_DEPENDS robot_*.cpp)
list(REMOVE_ITEM cli_sources ${cli_robot_sources})
fcl_curves_add_program(fcl-curves SOURCES ${cli_sources}
  LIBRARIES fcl_curves::io Boost::program_options nlohmann_json::nlohmann_json)
target_include_directories(fcl-curves PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(fcl-curves PRIVATE FCL_CURVES_VERSION="${PROJECT_VERSION}")
target_compile_options(fcl-curves PRIVATE -fno-fast-math)

if(TARGET fcl_curves_robot)
  target_sources(fcl-curves PRIVATE ${cli_robot_sources})
  target_link_libraries(fcl-curves PRIVATE fcl_curves::robot)
  target_compile_definitions(fcl-curves PRIVATE FCL_CURVES_WITH_ROBOT)
endif()

# The installed program finds its libraries wherever the tree is moved.
file(RELATIVE_PATH library_dir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(fcl-curves PROPERTIES INSTALL_RPATH "$ORIGIN/${library_dir}")
install(TARGETS fcl-curves)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples/data/
  DESTINATION ${CMAKE_INSTALL_DATADIR}/fcl_curves/examples)
