fcl_curves_need_part(PYTHON ROBOT fcl_curves_robot)
include(find_python.cmake)
if(NOT Python_EXECUTABLE)
  fcl_curves_leave_out(PYTHON "no Python 3.10 or later with NumPy and its headers was found")
endif()
fcl_curves_need_package(PYTHON Python 3.10 COMPONENTS Interpreter Development.Module)
fcl_curves_need_package(PYTHON pybind11 2.9 CONFIG HINTS ${pybind11_hint})

# The package is laid out in <build>/python, which can go into PYTHONPATH as it is.
set(package_dir ${PROJECT_BINARY_DIR}/python/fcl_curves)
file(GLOB module_sources CONFIGURE_DEPENDS *.cpp)
Python_add_library(fcl_curves_python MODULE WITH_SOABI ${module_sources})
fcl_curves_configure(fcl_curves_python)
target_include_directories(fcl_curves_python PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fcl_curves_python PRIVATE fcl_curves::robot pybind11::headers)
target_compile_definitions(fcl_curves_python PRIVATE FCL_CURVES_VERSION="${PROJECT_VERSION}")
target_compile_options(fcl_curves_python PRIVATE -fno-fast-math $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
# Most of the time goes into pybind11's headers, so the sources are read as one file.
set_target_properties(fcl_curves_python PROPERTIES
  OUTPUT_NAME _core
  LIBRARY_OUTPUT_DIRECTORY $<1:${package_dir}>
  CXX_VISIBILITY_PRESET hidden
  UNITY_BUILD ON
  UNITY_BUILD_BATCH_SIZE 0)

file(GLOB package_files CONFIGURE_DEPENDS fcl_curves/*.py fcl_curves/*.pyi fcl_curves/py.typed)
foreach(file IN LISTS package_files)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${package_dir}/${name} COPYONLY)
endforeach()

set(FCL_CURVES_PYTHON_DIR "" CACHE STRING
  "Folder under the prefix for the Python package; empty for the one that Python searches there")
set(version ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
set(usual_dir lib/python${version}/site-packages)
if(SKBUILD)
  set(usual_dir .)
elseif(FCL_CURVES_PYTHON_DIR)
  set(usual_dir ${FCL_CURVES_PYTHON_DIR})
endif()
# Debian's Python has other folders under /usr and /usr/local, which lie equally deep. The prefix
# is not known until the installation.
set(choose_dir "set(python_dir \"${usual_dir}\")")
if(NOT SKBUILD AND NOT FCL_CURVES_PYTHON_DIR AND Python_SITEARCH MATCHES "dist-packages$")
  string(APPEND choose_dir "
    if(CMAKE_INSTALL_PREFIX MATCHES \"(^|/_CPack_Packages/.*)/usr/?$\")
      set(python_dir lib/python3/dist-packages)
    elseif(CMAKE_INSTALL_PREFIX MATCHES \"^/usr/local/?$\")
      set(python_dir lib/python${version}/dist-packages)
    endif()")
endif()
install(CODE "${choose_dir}" COMPONENT python)
install(TARGETS fcl_curves_python LIBRARY DESTINATION "\${python_dir}/fcl_curves" COMPONENT python)
install(FILES ${package_files} DESTINATION "\${python_dir}/fcl_curves" COMPONENT python)

if(SKBUILD)
  # A wheel holds our libraries within the module, and finds the others where they were built.
  set_target_properties(fcl_curves_python PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
else()
  cmake_path(ABSOLUTE_PATH usual_dir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH library_dir ${usual_dir}/fcl_curves ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(fcl_curves_python PROPERTIES INSTALL_RPATH "$ORIGIN/${library_dir}")
endif()
