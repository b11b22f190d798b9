# Random curves of every family with exact references, for any test that wants them.
add_library(curve_families STATIC ../support/curve_families.cpp)
fcl_curves_configure(curve_families)
target_include_directories(curve_families PUBLIC ${PROJECT_SOURCE_DIR}/test)
target_link_libraries(curve_families PUBLIC fcl_curves::fcl_curves)
target_compile_options(curve_families PRIVATE -O1)

fcl_curves_add_test(curve_test
  SOURCES family_property_test.cpp closed_form_test.cpp formula_test.cpp refusal_test.cpp
  LIBRARIES curve_families)
