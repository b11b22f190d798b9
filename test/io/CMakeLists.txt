# Assimp is the reference for the mesh formats that the library reads itself.
find_package(assimp REQUIRED)

fcl_curves_add_test(io_test
  SOURCES logs_test.cpp map_test.cpp mesh_test.cpp path_messages_test.cpp scene_test.cpp
          trajectory_test.cpp
  LIBRARIES fcl_curves::io assimp::assimp)

find_package(PNG REQUIRED)
fcl_curves_add_test(grid_and_cloud_files_test
  SOURCES cloud_file_test.cpp grid_file_test.cpp LIBRARIES fcl_curves::io PNG::PNG)
