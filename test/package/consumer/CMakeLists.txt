# A project of someone else's, which builds the README's program.
cmake_minimum_required(VERSION 3.22)
project(consumer CXX)

if(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(fcl_curves GIT_REPOSITORY ${GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(fcl_curves)
  # The project's own build has just compiled the same sources, so its object files are linked.
  set_target_properties(fcl_curves PROPERTIES SOURCES "${OBJECTS}" LINKER_LANGUAGE CXX)
else()
  find_package(fcl_curves 0.1 REQUIRED COMPONENTS ${PARTS})
endif()

add_executable(readme ${PROGRAM})
target_link_libraries(readme PRIVATE fcl_curves::fcl_curves)
foreach(part IN LISTS PARTS)
  target_link_libraries(readme PRIVATE fcl_curves::${part})
endforeach()
