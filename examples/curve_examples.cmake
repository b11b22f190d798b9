fcl_curves_add_example(custom_curve SOURCES custom_curve.cpp)
fcl_curves_add_example(paper
  SOURCES paper/main.cpp paper/measure.cpp paper/pictures.cpp paper/scenes.cpp paper/tables.cpp
  TEST_ARGUMENTS --quick --pictures ${CMAKE_CURRENT_BINARY_DIR}/paper_pictures)
