# Sets Python_EXECUTABLE, unless it is given, to the first python3 on the PATH that can build and run
# the package. The very first is often one without NumPy. pybind11_hint is set to the folder of that
# Python's own pybind11, if it has one.

if(NOT Python_EXECUTABLE)
  cmake_path(CONVERT "$ENV{PATH}" TO_CMAKE_PATH_LIST folders)
  foreach(folder IN LISTS folders)
    execute_process(COMMAND ${folder}/python3 -c "
import os, sys, sysconfig, numpy
assert sys.version_info >= (3, 10)
assert os.path.exists(sysconfig.get_path('include') + '/Python.h')
print(sys.executable, end='')"
      RESULT_VARIABLE failed OUTPUT_VARIABLE executable ERROR_QUIET)
    if(NOT failed)
      set(Python_EXECUTABLE ${executable} CACHE FILEPATH "The Python to build for" FORCE)
      break()
    endif()
  endforeach()
endif()

if(Python_EXECUTABLE)
  execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
    OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
# Only pybind11's headers are used, so it need not look for Python again.
set(PYBIND11_NOPYTHON ON)
