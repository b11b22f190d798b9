fcl_curves_add_test(batch_test SOURCES batch_test.cpp LIBRARIES fcl_curves::batch test_scenes)

# ThreadSanitizer learns of OpenMP's forks and joins from Archer, which lies beside LLVM's libomp
# and is looked up on the program's own path.
if(OpenMP_omp_LIBRARY)
  cmake_path(GET OpenMP_omp_LIBRARY PARENT_PATH archer_dir)
  set_property(TARGET batch_test APPEND PROPERTY BUILD_RPATH ${archer_dir})
endif()
