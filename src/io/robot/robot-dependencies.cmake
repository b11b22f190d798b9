find_dependency(urdfdom)
find_dependency(tinyxml2)
