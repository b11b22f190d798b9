find_dependency(OpenMP COMPONENTS CXX)
