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
/// or planar joint, whose place RobotMotion::withRoot takes, and a collision element that cannot be
/// loaded, are errors. Capsules, Pinocchio's <collision_checking> and <drake:declare_convex/> are
/// honoured.
///
/// The folder of package://NAME is packages[NAME]. Without that entry it is looked for among the
/// folders around the file, then in ROS_PACKAGE_PATH and AMENT_PREFIX_PATH. A relative path starts
/// at the file's folder.
Robot readUrdf(const std::string& file, const std::map<std::string, std::string>& packages = {});

/// Reads the pairs of links whose collisions an SRDF disables.
AllowedCollisions readSrdf(const std::string& file, const Robot& robot);

/// Reads a JointTrajectory message in YAML or JSON, as ROS 1 or ROS 2 prints it, alone or inside
/// one of MoveIt's messages and replies, or a FollowJointTrajectory goal. Several are joined in
/// sequence, points without times are a second apart, and a repeated time is dropped or moved on by
/// a microsecond. The rest of such a message is not returned: the joints, the base and the attached
/// objects of its start state are up to the caller, and so is the way to the first point. A
/// message that moves the base is refused.
JointTrajectory readJointTrajectory(const std::string& file);

/// The same, or a table whose header names joints of this robot.
JointTrajectory readJointTrajectoryFor(const Robot& robot, const std::string& file);

/// Writes YAML in the layout of ROS 2. Times are rounded to nanoseconds, and all else reads back
/// exactly. Throws std::invalid_argument, before it writes, for points that RobotMotion would
/// refuse, or times that the message cannot hold.
void writeJointTrajectory(std::ostream& out, const JointTrajectory& trajectory);

/// A robot in planning scenes, as the queries take it.
struct RobotScene {
  Robot robot;                       ///< With its padding and the attached objects.
  JointState state;                  ///< What the scenes say of Robot::jointNames().
  AllowedCollisions allowed;         ///< The given pairs, as the scenes' matrix changes them.
  std::vector<SceneObject> objects;  ///< Posed in the frame of the robot's root.
  std::vector<std::string> notes;    ///< What a person should know about the placing.

  Obstacles obstacles() const;
  /// The name of the object that holds this shape; empty if none does.
  std::string nameOf(const fcl::CollisionObjectd* shape) const;
};

/// Puts a robot into scenes, which are applied in order by MoveIt's rules: differences, attached
/// objects, padding and scale. An entry of their matrix overrules `allowed`. Throws
/// std::invalid_argument for an object in a frame that cannot be related to the robot, or attached
/// to a link that it lacks, and for a change to an object that is not there.
RobotScene placeRobot(const Robot& robot, const AllowedCollisions& allowed,
                      const std::vector<Scene>& scenes);

/// The same, where the SRDF's virtual joint names the planning frame.
RobotScene placeRobotInFrame(const Robot& robot, const AllowedCollisions& allowed,
                             const std::vector<Scene>& scenes, const std::string& planning_frame);

}  // namespace fcl_curves::io
