if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "FCL_CURVES_BUILD_FUZZERS needs Clang")
endif()
find_package(yaml-cpp REQUIRED)
find_package(assimp REQUIRED)
find_package(tinyxml2 REQUIRED)
find_package(PNG REQUIRED)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(LZF REQUIRED)

# The readers once more, instrumented.
get_target_property(reader_sources fcl_curves_io SOURCES)
add_library(fuzzed_readers STATIC ${reader_sources})
fcl_curves_configure(fuzzed_readers)
target_include_directories(fuzzed_readers PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fuzzed_readers PUBLIC $<TARGET_PROPERTY:fcl_curves_io,LINK_LIBRARIES>)
target_compile_options(fuzzed_readers PUBLIC -O1 -gline-tables-only -UNDEBUG
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)

add_custom_target(fuzzers)
foreach(reader cloud grid map mesh scene trajectory)
  fcl_curves_add_program(fuzz_${reader} SOURCES fuzz_reader.cpp LIBRARIES fuzzed_readers)
  target_compile_definitions(fuzz_${reader} PRIVATE FCL_CURVES_READER="${reader}")
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer,address,undefined)
  add_dependencies(fuzzers fuzz_${reader})
endforeach()
# They share one source, which clang-tidy need read only once.
set_target_properties(fuzz_cloud fuzz_grid fuzz_mesh fuzz_scene fuzz_trajectory
  PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
