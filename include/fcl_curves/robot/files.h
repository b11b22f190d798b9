#pragma once

#include <iosfwd>
#include <map>
#include <string>
#include <vector>

#include "fcl_curves/io/read_error.h"
#include "fcl_curves/io/scene.h"
#include "fcl_curves/robot/queries.h"

// The files of a ROS robot. Like those of fcl_curves::io, these readers throw ReadError for a file
// that they cannot read in full.

namespace fcl_curves::io {

/// Reads a URDF's links, joints and collision elements; visual meshes need not exist. A floating
/// or planar joint, and a collision element that cannot be loaded, are errors.
///
/// The folder of package://NAME is packages[NAME]. Without that entry it is looked for among the
/// folders around the file, then in ROS_PACKAGE_PATH and AMENT_PREFIX_PATH. A relative path starts
/// at the file's folder.
Robot readUrdf(const std::string& file, const std::map<std::string, std::string>& packages = {});

/// Reads the pairs of links whose collisions an SRDF disables.
AllowedCollisions readSrdf(const std::string& file, const Robot& robot);

/// Reads a JointTrajectory message in YAML or JSON, as ROS 1 or ROS 2 prints it, alone or inside a
/// MoveIt RobotTrajectory or DisplayTrajectory, or a FollowJointTrajectory goal. The rest of such a
/// message is not returned: the joints and attached objects of its start state are up to the
/// caller.
JointTrajectory readJointTrajectory(const std::string& file);

/// Writes YAML in the layout of ROS 2. Times are rounded to nanoseconds, and all else reads back
/// exactly. Throws std::invalid_argument, before it writes, for points that RobotMotion would
/// refuse, or times that the message cannot hold.
void writeJointTrajectory(std::ostream& out, const JointTrajectory& trajectory);

/// A robot in planning scenes, as the queries take it.
struct RobotScene {
  Robot robot;                       ///< With the attached objects.
  JointState state;                  ///< What the scenes say of Robot::jointNames().
  AllowedCollisions allowed;         ///< The given pairs, and what the scenes let objects touch.
  std::vector<SceneObject> objects;  ///< Posed in the frame of the robot's root.
  std::vector<std::string> notes;    ///< What a person should know about the placing.

  Obstacles obstacles() const;
  /// The name of the object that holds this shape; empty if none does.
  std::string nameOf(const fcl::CollisionObjectd* shape) const;
};

/// Puts a robot into scenes. Which of its own links may touch is taken from `allowed` alone, and
/// padding is not applied. Throws std::invalid_argument for an object in a frame that cannot be
/// related to the robot, or attached to a link that it lacks.
RobotScene placeRobot(const Robot& robot, const AllowedCollisions& allowed,
                      const std::vector<Scene>& scenes);

}  // namespace fcl_curves::io
