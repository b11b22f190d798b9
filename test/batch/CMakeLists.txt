fcl_curves_add_test(batch_test SOURCES batch_test.cpp LIBRARIES fcl_curves::batch test_scenes)
