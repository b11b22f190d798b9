#pragma once

// All that differs between MoveIt's versions. Humble has ".h" headers, and request adapters that
// wrap the planner. Jazzy and later have ".hpp" headers, and response adapters that follow it.

#include <algorithm>
#include <exception>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

#if __has_include(<moveit/planning_interface/planning_response_adapter.hpp>)
#define FCL_CURVES_RESPONSE_ADAPTERS
#include <moveit/collision_detection/occupancy_map.hpp>
#include <moveit/planning_interface/planning_response_adapter.hpp>
#ifdef FCL_CURVES_OMPL_INTERFACE
#include <moveit/ompl_interface/detail/constraints_library.hpp>
#include <moveit/ompl_interface/detail/goal_union.hpp>
#include <moveit/ompl_interface/model_based_planning_context.hpp>
#endif
#else
#include <moveit/collision_detection/occupancy_map.h>
#include <moveit/planning_request_adapter/planning_request_adapter.h>
#ifdef FCL_CURVES_OMPL_INTERFACE
#include <moveit/ompl_interface/detail/constraints_library.h>
#include <moveit/ompl_interface/detail/goal_union.h>
#include <moveit/ompl_interface/model_based_planning_context.h>
#endif
#endif

namespace fcl_curves::detail {

using ErrorCodes = moveit_msgs::msg::MoveItErrorCodes;
using PlanRequest = planning_interface::MotionPlanRequest;
using PlanResponse = planning_interface::MotionPlanResponse;

#ifdef FCL_CURVES_RESPONSE_ADAPTERS

using AdapterPlugin = planning_interface::PlanningResponseAdapter;
inline constexpr const char* kAdapterList = "response_adapters";

inline robot_trajectory::RobotTrajectoryPtr& trajectoryOf(PlanResponse& r) { return r.trajectory; }
inline ErrorCodes& errorCodeOf(PlanResponse& r) { return r.error_code; }

/// The adapters in the parameter kAdapterList, in the order in which they see a plan.
inline std::vector<std::string> adapterOrder(const rclcpp::Parameter& list) {
  return list.as_string_array();
}

/// An adapter that reviews each plan. A review that fails it takes the trajectory away.
class ReviewingAdapter : public AdapterPlugin {
 public:
  void adapt(const planning_scene::PlanningSceneConstPtr& scene, const PlanRequest& request,
             PlanResponse& response) const final {
    review(*scene, request, response);
  }

 private:
  virtual void review(const planning_scene::PlanningScene& scene, const PlanRequest& request,
                      PlanResponse& response) const = 0;
};

#else

using AdapterPlugin = planning_request_adapter::PlanningRequestAdapter;
inline constexpr const char* kAdapterList = "request_adapters";

inline robot_trajectory::RobotTrajectoryPtr& trajectoryOf(PlanResponse& r) { return r.trajectory_; }
inline ErrorCodes& errorCodeOf(PlanResponse& r) { return r.error_code_; }

inline std::vector<std::string> adapterOrder(const rclcpp::Parameter& list) {
  std::istringstream text(list.as_string());
  std::vector<std::string> names(std::istream_iterator<std::string>(text), {});
  std::reverse(names.begin(), names.end());
  return names;
}

class ReviewingAdapter : public AdapterPlugin {
 public:
  using AdapterPlugin::adaptAndPlan;

  // If an exception left here, even the planner's, Humble would plan again without this adapter.
  bool adaptAndPlan(const PlannerFn& planner, const planning_scene::PlanningSceneConstPtr& scene,
                    const PlanRequest& request, PlanResponse& response,
                    std::vector<std::size_t>& /*added_path_index*/) const final {
    try {
      if (planner(scene, request, response)) {
        review(*scene, request, response);
        return response.trajectory_ != nullptr;
      }
    } catch (const std::exception& error) {
      RCLCPP_ERROR(rclcpp::get_logger("fcl_curves"), "Planning failed: %s", error.what());
    }
    // An adapter that fails may leave the planner's success behind, and some callers read only
    // that.
    int& code = response.error_code_.val;
    if (code == ErrorCodes::SUCCESS) code = ErrorCodes::FAILURE;
    response.trajectory_.reset();
    return false;
  }

 private:
  virtual void review(const planning_scene::PlanningScene& scene, const PlanRequest& request,
                      PlanResponse& response) const = 0;
};

#endif

}  // namespace fcl_curves::detail
