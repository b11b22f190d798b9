#pragma once

// Real planning pipelines, set up by ROS parameters as move_group's are, with plugins that
// pluginlib loads from the build folder. ROS stays on this computer.

#include <memory>
#include <string>
#include <vector>

#include "moveit/workcell.h"

namespace planning_pipeline {
class PlanningPipeline;
}  // namespace planning_pipeline

namespace fcl_curves::test {

using detail::ErrorCodes;
using detail::PlanRequest;

inline const std::string kStockPlanner = "ompl_interface/OMPLPlanner";
inline const std::string kProvenPlanner = "fcl_curves/ProvenOMPLPlanner";

enum class Step {
  kTime,      ///< TOTG.
  kValidate,  ///< MoveIt's check of the waypoints, which Humble always makes last.
  kProve,
};

struct Plan {
  bool solved = false;
  int code = 0;
  robot_trajectory::RobotTrajectoryPtr trajectory;
};

class Pipeline {
 public:
  /// `steps` are in the order in which they see a plan. Parameters lack the pipeline's namespace.
  Pipeline(const moveit::core::RobotModelConstPtr& model, const std::string& planner,
           const std::vector<Step>& steps, const std::vector<rclcpp::Parameter>& parameters = {});

  Plan plan(const planning_scene::PlanningSceneConstPtr& scene, const PlanRequest& request) const;

  /// One more fcl_curves/ProveClear with this pipeline's parameters, to be called by hand.
  std::shared_ptr<detail::AdapterPlugin> loadAdapter() const;

  const rclcpp::Node::SharedPtr& node() const { return node_; }

 private:
  rclcpp::Node::SharedPtr node_;
  std::shared_ptr<planning_pipeline::PlanningPipeline> pipeline_;
};

/// What an adapter makes of a planner's success with `trajectory`.
Plan review(const detail::AdapterPlugin& adapter,
            const planning_scene::PlanningSceneConstPtr& scene, const PlanRequest& request,
            const robot_trajectory::RobotTrajectoryPtr& trajectory);

/// From the scene's current state to positions of the group's variables.
PlanRequest requestTo(const moveit::core::JointModelGroup& group, const std::vector<double>& goal);

}  // namespace fcl_curves::test
