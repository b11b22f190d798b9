#include "moveit/pipeline.h"

#include <cstdlib>

#include <pluginlib/class_loader.hpp>
#include <rclcpp/rclcpp.hpp>

#ifdef FCL_CURVES_RESPONSE_ADAPTERS
#include <moveit/planning_pipeline/planning_pipeline.hpp>
#else
#include <moveit/planning_pipeline/planning_pipeline.h>
#endif

namespace fcl_curves::test {
namespace {

const std::string kNamespace = "ompl";
const std::string kAdapter = "fcl_curves/ProveClear";

void startRos() {
  if (rclcpp::ok()) return;
  const char* const prefixes = std::getenv("AMENT_PREFIX_PATH");
  const std::string ours = FCL_CURVES_PREFIX;
  setenv("AMENT_PREFIX_PATH", (prefixes == nullptr ? ours : ours + ":" + prefixes).c_str(), 1);
  setenv("ROS_LOCALHOST_ONLY", "1", 1);
  setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST", 1);
  rclcpp::init(0, nullptr, rclcpp::InitOptions(), rclcpp::SignalHandlerOptions::None);
}

#ifdef FCL_CURVES_RESPONSE_ADAPTERS

constexpr const char* kAdapterBase = "planning_interface::PlanningResponseAdapter";

std::vector<rclcpp::Parameter> pluginLists(const std::string& planner,
                                           const std::vector<Step>& steps) {
  const std::string stock = "default_planning_response_adapters/";
  std::vector<std::string> names;
  for (const Step step : steps) {
    names.push_back(step == Step::kProve  ? kAdapter
                    : step == Step::kTime ? stock + "AddTimeOptimalParameterization"
                                          : stock + "ValidateSolution");
  }
  return {{"planning_plugins", std::vector<std::string>{planner}}, {"response_adapters", names}};
}

#else

constexpr const char* kAdapterBase = "planning_request_adapter::PlanningRequestAdapter";

std::vector<rclcpp::Parameter> pluginLists(const std::string& planner,
                                           const std::vector<Step>& steps) {
  std::string names;
  for (const Step step : steps) {
    if (step == Step::kProve) names.insert(0, kAdapter + " ");
    if (step == Step::kTime) {
      names.insert(0, "default_planner_request_adapters/AddTimeOptimalParameterization ");
    }
  }
  return {{"planning_plugin", planner}, {"request_adapters", names}};
}

#endif

Plan planOf(bool solved, detail::PlanResponse& response) {
  return {solved, detail::errorCodeOf(response).val, detail::trajectoryOf(response)};
}

}  // namespace

Pipeline::Pipeline(const moveit::core::RobotModelConstPtr& model, const std::string& planner,
                   const std::vector<Step>& steps,
                   const std::vector<rclcpp::Parameter>& parameters) {
  startRos();
  std::vector<rclcpp::Parameter> all = pluginLists(planner, steps);
  all.insert(all.end(), parameters.begin(), parameters.end());
  rclcpp::NodeOptions options;
  options.automatically_declare_parameters_from_overrides(true).enable_rosout(false);
  for (const rclcpp::Parameter& parameter : all) {
    options.append_parameter_override(kNamespace + "." + parameter.get_name(),
                                      parameter.get_parameter_value());
  }
  // Tests run side by side, and must not hear each other's markers.
  node_ = std::make_shared<rclcpp::Node>("pipeline", "test_" + std::to_string(getpid()), options);
  pipeline_ = std::make_shared<planning_pipeline::PlanningPipeline>(model, node_, kNamespace);
#ifndef FCL_CURVES_RESPONSE_ADAPTERS
  pipeline_->checkSolutionPaths(std::count(steps.begin(), steps.end(), Step::kValidate) > 0);
  pipeline_->displayComputedMotionPlans(false);
#endif
}

Plan Pipeline::plan(const planning_scene::PlanningSceneConstPtr& scene,
                    const PlanRequest& request) const {
  detail::PlanResponse response;
  const bool solved = pipeline_->generatePlan(scene, request, response);
  return planOf(solved, response);
}

std::shared_ptr<detail::AdapterPlugin> Pipeline::loadAdapter() const {
  const auto loader =
      std::make_shared<pluginlib::ClassLoader<detail::AdapterPlugin>>("moveit_core", kAdapterBase);
  using Loaded = std::pair<decltype(loader), std::shared_ptr<detail::AdapterPlugin>>;
  const auto loaded = std::make_shared<Loaded>(loader, loader->createUniqueInstance(kAdapter));
  loaded->second->initialize(node_, kNamespace);
  return {loaded, loaded->second.get()};
}

Plan review(const detail::AdapterPlugin& adapter,
            const planning_scene::PlanningSceneConstPtr& scene, const PlanRequest& request,
            const robot_trajectory::RobotTrajectoryPtr& trajectory) {
  detail::PlanResponse response;
  detail::trajectoryOf(response) = trajectory;
  detail::errorCodeOf(response).val = ErrorCodes::SUCCESS;
#ifdef FCL_CURVES_RESPONSE_ADAPTERS
  adapter.adapt(scene, request, response);
  const bool solved = static_cast<bool>(response);
#else
  std::vector<std::size_t> added;
  const detail::AdapterPlugin::PlannerFn planner = [](auto&&...) { return true; };
  const bool solved = adapter.adaptAndPlan(planner, scene, request, response, added);
#endif
  return planOf(solved, response);
}

PlanRequest requestTo(const moveit::core::JointModelGroup& group, const std::vector<double>& goal) {
  PlanRequest request;
  request.group_name = group.getName();
  request.start_state.is_diff = true;
  request.allowed_planning_time = 10;
  request.num_planning_attempts = 1;
  request.max_velocity_scaling_factor = request.max_acceleration_scaling_factor = 1;
  auto& box = request.workspace_parameters;
  box.min_corner.x = box.min_corner.y = box.min_corner.z = -2;
  box.max_corner.x = box.max_corner.y = box.max_corner.z = 2;
  auto& constraints = request.goal_constraints.emplace_back().joint_constraints;
  for (std::size_t i = 0; i < goal.size(); ++i) {
    auto& constraint = constraints.emplace_back();
    constraint.joint_name = group.getVariableNames().at(i);
    constraint.position = goal[i];
    constraint.tolerance_above = constraint.tolerance_below = 1e-6;
    constraint.weight = 1;
  }
  return request;
}

}  // namespace fcl_curves::test
