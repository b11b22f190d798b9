# Builds the Debian package, unpacks it, and runs its program on its own sample files.

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${WORK_DIR} OUTPUT_VARIABLE output
    COMMAND_ERROR_IS_FATAL ANY)
  set(output "${output}" PARENT_SCOPE)
endfunction()

function(expect pattern)
  if(NOT output MATCHES "${pattern}")
    message(FATAL_ERROR "Expected '${pattern}' in:\n${output}")
  endif()
endfunction()

file(REMOVE_RECURSE ${WORK_DIR})
file(MAKE_DIRECTORY ${WORK_DIR})
unset(ENV{LD_LIBRARY_PATH})

run(${CPACK} --config ${BUILD_DIR}/CPackConfig.cmake -C "${CONFIG}" -B ${WORK_DIR})
file(GLOB package ${WORK_DIR}/fcl-curves_*.deb)
run(${DPKG_DEB} --field ${package} Depends)
expect("libfcl")
expect("liboctomap")
run(${DPKG_DEB} --extract ${package} unpacked)

set(samples unpacked/usr/share/fcl_curves/examples)
run(unpacked/usr/bin/fcl-curves check ${samples}/flight.csv --map ${samples}/room.bt
  --radius 0.15 --margin 0.1)
expect("verdict: +clear")

# The program must have run on the package's libraries, not on the build's.
if(EXISTS ${BUILD_DIR}/lib/libfcl_curves.so)
  run(ldd unpacked/usr/bin/fcl-curves)
  expect("libfcl_curves\\.so[^\n]*/unpacked/usr/")
  expect("libfcl_curves_io\\.so[^\n]*/unpacked/usr/")
endif()
