find_dependency(ompl)
