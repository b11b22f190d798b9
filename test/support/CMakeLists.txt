add_library(test_scenes STATIC scenes.cpp)
fcl_curves_configure(test_scenes)
target_include_directories(test_scenes PUBLIC ${PROJECT_SOURCE_DIR}/test)
target_link_libraries(test_scenes PUBLIC fcl_curves::fcl_curves)
