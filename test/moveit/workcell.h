#pragma once

// A small robot in a real PlanningScene, and the reference for all tests here: MoveIt's own
// collision check, asked densely along the spline that a controller follows.

#include <optional>
#include <string>
#include <vector>

#include <geometric_shapes/shapes.h>

#include "fcl_curves/moveit.h"
#include "moveit/versions.h"

namespace fcl_curves::test {

using moveit::core::RobotState;
using planning_scene::PlanningScene;
using robot_trajectory::RobotTrajectory;

/// Joints without a limit on their acceleration get `accelerations`, in the model's order.
moveit::core::RobotModelPtr loadModel(const std::string& urdf, const std::string& srdf,
                                      const std::vector<double>& accelerations);

/// A ball "hand" of radius 0.05 that turns about z, is lifted along z and reaches out from x = 0.5.
/// The fingers "left" and "right" are balls of radius 0.01, which open sideways from the hand's
/// middle. The "base" is a box of 0.2 x 0.2 x 0.1 about z = -0.15, on a planar joint. The group
/// "arm" has the joints "turn", "lift" and "reach".
moveit::core::RobotModelPtr makeTurret(const std::string& lift_axis = "0 0 1");

Eigen::Isometry3d at(double x, double y, double z);

void addObject(PlanningScene& scene, const std::string& id, const shapes::ShapeConstPtr& shape,
               const Eigen::Isometry3d& pose);

void attach(RobotState& state, const std::string& id, const std::string& link,
            const shapes::ShapeConstPtr& shape, const Eigen::Isometry3d& pose,
            const std::vector<std::string>& touch_links = {});

/// A plate of 1 mm that the turret's hand meets at a quarter turn, unless it is lifted by 0.15.
void addPlate(PlanningScene& scene);

/// The scene's current state with the joint "turn" at each of the angles, `step` seconds apart.
RobotTrajectory turning(const PlanningScene& scene, const std::vector<double>& angles,
                        double step = 1);

/// The state `t` seconds after the waypoint before `index`: linear, cubic or quintic.
RobotState stateBetween(const RobotTrajectory& trajectory, std::size_t index, double t);

/// The first time at which MoveIt finds a collision, when no joint moves more than 0.001 between
/// two of its checks.
std::optional<double> firstCollision(const PlanningScene& scene, const RobotTrajectory& trajectory);

}  // namespace fcl_curves::test
