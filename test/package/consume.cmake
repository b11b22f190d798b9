# Builds and runs the README's C++ program the way a user would: WAY is "installed" or "fetched".

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${WORK} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(expect_readme_output)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY
    OUTPUT_STRIP_TRAILING_WHITESPACE)
  string(FIND "${program}" "// ${output}\n" place)
  if(output STREQUAL "" OR place EQUAL -1)
    message(FATAL_ERROR "The README does not say that its program prints: ${output}")
  endif()
endfunction()

file(REMOVE_RECURSE ${WORK})
file(READ ${SOURCE}/README.md readme)
if(NOT readme MATCHES "```cpp\n([^`]*)```")
  message(FATAL_ERROR "The README has no C++ program")
endif()
set(program "${CMAKE_MATCH_1}")
file(WRITE ${WORK}/readme.cpp "${program}")
set(configure ${CMAKE_COMMAND} -S ${SOURCE}/test/package/consumer -B build -G ${GENERATOR}
  -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_BUILD_TYPE=None -DPROGRAM=${WORK}/readme.cpp)

if(WAY STREQUAL "installed")
  # Moving the prefix shows that the package is relocatable.
  run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${WORK}/first)
  file(RENAME ${WORK}/first ${WORK}/moved)
  string(REPLACE "," ";" PARTS "${PARTS}")
  file(WRITE ${WORK}/parts.cmake "set(PARTS \"${PARTS}\" CACHE STRING \"\")")
  run(${configure} -C ${WORK}/parts.cmake -DCMAKE_PREFIX_PATH=${WORK}/moved)

  set(ENV{PKG_CONFIG_PATH} ${WORK}/moved/${LIBDIR}/pkgconfig)
  execute_process(COMMAND pkg-config --cflags --libs fcl_curves OUTPUT_VARIABLE flags
    COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(flags UNIX_COMMAND "${flags}")
  run(${COMPILER} -std=c++17 readme.cpp ${flags} -Wl,-rpath,${WORK}/moved/${LIBDIR} -o by_pkg_config)
  expect_readme_output(${WORK}/by_pkg_config)
else()
  # A repository of its own, so that this needs no git history and sees uncommitted changes.
  foreach(name CMakeLists.txt LICENSE cmake include src)
    file(COPY ${SOURCE}/${name} DESTINATION ${WORK}/origin)
  endforeach()
  run(git init --quiet --initial-branch=main origin)
  run(git -C origin add .)
  run(git -C origin -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false
    commit --quiet -m Sources)
  run(${configure} -C ${OBJECTS} -DGIT_URL=file://${WORK}/origin)
endif()

cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
run(${CMAKE_COMMAND} --build build --parallel ${cores})
expect_readme_output(${WORK}/build/readme)
file(REMOVE_RECURSE ${WORK})
