# The Debian package: `cpack` in the build folder.

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fcl-curves)
set(CPACK_PACKAGE_VENDOR "The fcl_curves authors")
set(CPACK_PACKAGE_CONTACT "The fcl_curves authors")
set(CPACK_PACKAGE_DESCRIPTION
  "The fcl-curves program, which proves trajectories clear of maps, meshes,
scenes and each other, with the libraries and headers behind it.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# The program runs without these; the headers need them.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfcl-dev, liboctomap-dev, libeigen3-dev, libboost-dev")
include(CPack)
