#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fcl_curves/robot.h"

// What a MoveIt-style pipeline does, step by step.

namespace pipeline {

using Positions = std::vector<double>;

/// A robot in a scene, and a request to move some of its joints.
struct Problem {
  fcl_curves::io::RobotScene scene;  ///< Its state is that of the request's start.
  fcl_curves::RobotOptions options;
  std::vector<std::string> joint_names;
  Positions start;
  Positions goal;

  fcl_curves::RobotMotion motion(const fcl_curves::JointTrajectory& trajectory) const {
    return {scene.robot, trajectory, scene.state};
  }
};

/// `request` is a MotionPlanRequest in YAML with a joint goal. Links that touch in every state are
/// allowed to, and the scene's notes say so.
Problem load(const std::string& urdf, const std::string& srdf, const std::string& scene,
             const std::string& request);

/// What a finding is between, for a person.
template <typename Result>
std::string pairOf(const Problem& problem, const fcl_curves::RobotResult<Result>& found) {
  const fcl::CollisionObjectd* const object = found.witness->object;
  return found.link + " and " +
         (object == nullptr ? found.other_link : problem.scene.nameOf(object));
}

/// Says so if the start or the goal is itself in collision.
std::optional<std::string> findBadEnd(const Problem& problem);

/// Plans with RRTConnect and shortens the path. Every straight step of it is proven clear. It is
/// empty if there is none within the time. A program's plans repeat from run to run.
std::vector<Positions> plan(const Problem& problem, double seconds);

/// Times the path and lays a cubic spline through it. It leaves the straight steps, so it is not
/// known to be clear.
fcl_curves::JointTrajectory smooth(const Problem& problem, const std::vector<Positions>& path);

/// Slows the spline down at the corners where it is not clear, until all of it is proven to be.
/// Returns the number of such repairs, or nothing if they did not suffice.
std::optional<int> prove(const Problem& problem, fcl_curves::JointTrajectory& trajectory);

}  // namespace pipeline
