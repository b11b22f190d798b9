<?xml version="1.0"?>
<package format="3">
  <name>fcl_curves</name>
  <version>0.2.0</version>
  <description>Curves as FCL geometry, with proven distance and collision.</description>
  <maintainer email="maintainers@example.invalid">The fcl_curves authors</maintainer>
  <license file="LICENSE">BSD-3-Clause</license>

  <buildtool_depend>cmake</buildtool_depend>
  <buildtool_depend>pkg-config</buildtool_depend>

  <!-- The core. -->
  <depend>eigen</depend>
  <depend>libboost-dev</depend>
  <depend>libfcl-dev</depend>
  <depend>liboctomap-dev</depend>

  <!-- The file readers, the program, robots and OMPL. They need liblzf-dev too, for which rosdep
       has no key. -->
  <depend>assimp</depend>
  <depend>libboost-program-options-dev</depend>
  <depend>libpng-dev</depend>
  <depend>liburdfdom-dev</depend>
  <depend>nlohmann-json-dev</depend>
  <depend>ompl</depend>
  <depend>tinyxml2</depend>
  <depend>yaml-cpp</depend>

  <!-- The MoveIt plugins. -->
  <depend>moveit_core</depend>
  <depend>moveit_planners_ompl</depend>
  <depend>pluginlib</depend>
  <depend>rclcpp</depend>
  <depend>visualization_msgs</depend>

  <test_depend>git</test_depend>
  <test_depend>google-mock</test_depend>
  <test_depend>gtest</test_depend>
  <test_depend>liborocos-kdl-dev</test_depend>
  <test_depend>moveit_ros_planning</test_depend>

  <export>
    <build_type>cmake</build_type>
  </export>
</package>
