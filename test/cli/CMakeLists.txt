find_package(nlohmann_json 3.9 REQUIRED)
find_package(tinyxml2 REQUIRED)

fcl_curves_add_test(cli_test SOURCES body_test.cpp check_test.cpp field_cases_test.cpp real_files_test.cpp
  LIBRARIES fcl_curves::io nlohmann_json::nlohmann_json tinyxml2::tinyxml2)
target_compile_definitions(cli_test PRIVATE FCL_CURVES_PROGRAM="$<TARGET_FILE:fcl-curves>")
if(TARGET fcl_curves_robot)
  target_compile_definitions(cli_test PRIVATE FCL_CURVES_WITH_ROBOT)
endif()
add_dependencies(cli_test fcl-curves)
# The program's tests are discovered when CTest starts, so their labels are set after that.
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/labels.cmake)

find_program(DPKG_DEB dpkg-deb)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_DEB AND DPKG_SHLIBDEPS)
  add_test(NAME package.debian
    COMMAND ${CMAKE_COMMAND} -DBUILD_DIR=${PROJECT_BINARY_DIR} -DCONFIG=$<CONFIG>
            -DCPACK=${CMAKE_CPACK_COMMAND} -DDPKG_DEB=${DPKG_DEB}
            -DWORK_DIR=${CMAKE_CURRENT_BINARY_DIR}/debian
            -P ${CMAKE_CURRENT_SOURCE_DIR}/debian_package.cmake)
  set_tests_properties(package.debian PROPERTIES LABELS package RUN_SERIAL ON)
endif()
