find_package(benchmark REQUIRED)
find_path(OCCT_INCLUDE_DIR GeomAPI_ProjectPointOnCurve.hxx PATH_SUFFIXES opencascade REQUIRED)
find_library(EDT_LIBRARY dynamicedt3d REQUIRED)

fcl_curves_add_program(core_benchmark
  SOURCES batch.cpp bodies.cpp car.cpp distance_field.cpp growth.cpp obstacle_routines.cpp
          point_query.cpp report.cpp sampling.cpp world.cpp
  LIBRARIES test_scenes fcl_curves::batch fcl_curves::io benchmark::benchmark
            TKGeomAlgo TKGeomBase TKG3d TKMath TKernel ${EDT_LIBRARY})
target_include_directories(core_benchmark PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(core_benchmark SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
target_compile_definitions(core_benchmark PRIVATE FCL_CURVES_SHARED_DIR="${FCL_CURVES_SHARED_DIR}")

add_subdirectory(robot)
