# Assimp is the reference for the mesh formats that the library reads itself.
find_package(assimp REQUIRED)

fcl_curves_add_test(io_test
  SOURCES logs_test.cpp map_test.cpp mesh_test.cpp path_messages_test.cpp scene_test.cpp
          trajectory_test.cpp
  LIBRARIES fcl_curves::io assimp::assimp)
