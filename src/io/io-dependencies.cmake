find_dependency(yaml-cpp)
find_dependency(assimp)
find_dependency(tinyxml2)
