# The installed package: headers, CMake and pkg-config files.

include(CMakePackageConfigHelpers)

install(DIRECTORY include/fcl_curves TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fcl_curves)
configure_package_config_file(cmake/fcl_curves-config.cmake.in fcl_curves-config.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(fcl_curves-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/fcl_curves-config.cmake
              ${PROJECT_BINARY_DIR}/fcl_curves-config-version.cmake
  DESTINATION ${package_dir})

# Paths relative to the file itself keep the package relocatable.
file(RELATIVE_PATH pc_include_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
  ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/fcl_curves.pc.in fcl_curves.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/fcl_curves.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
