// The adapter fcl_curves/ProveClear. It lets a plan through only if proveTrajectory() proves it.
// Whatever else happens, the plan fails, and the log and a marker say why and where.

#include <atomic>

#include <pluginlib/class_list_macros.hpp>
#include <visualization_msgs/msg/marker_array.hpp>

#include "math/require.h"
#include "moveit/plugins/parameters.h"
#include "moveit/versions.h"

namespace fcl_curves::detail {
namespace {

using visualization_msgs::msg::Marker;
using visualization_msgs::msg::MarkerArray;

constexpr const char* kAdapterName = "fcl_curves/ProveClear";

// MoveIt's own adapters that change a trajectory have these words in their names.
bool changesPlans(const std::string& adapter) {
  const auto has = [&](const char* word) { return adapter.find(word) != std::string::npos; };
  return has("Parameterization") || has("Smoothing") || has("FixStartState");
}

void requireLastWord(const rclcpp::Parameter& list) {
  if (list.get_type() == rclcpp::PARAMETER_NOT_SET) return;
  const std::vector<std::string> order = adapterOrder(list);
  const auto ours = std::find(order.rbegin(), order.rend(), kAdapterName);
  const auto later = std::find_if(order.rbegin(), ours, changesPlans);
  if (ours == order.rend() || later == ours) return;
  refuse(list.get_name(), *later + " would change the plan after the proof; list " + kAdapterName +
                              " on its other side");
}

// A red ball at the witness, and the report's words above it.
MarkerArray markersOf(const MoveItReport& report, const std::string& frame) {
  const Eigen::Vector3d& p_PQ = report.first.witness->point;
  Marker ball;
  ball.header.frame_id = frame;
  ball.ns = "fcl_curves";
  ball.type = Marker::SPHERE;
  ball.pose.position.x = p_PQ.x();
  ball.pose.position.y = p_PQ.y();
  ball.pose.position.z = p_PQ.z();
  ball.scale.x = ball.scale.y = ball.scale.z = 0.04;
  ball.color.r = ball.color.a = 1;
  Marker label = ball;
  label.id = 1;
  label.type = Marker::TEXT_VIEW_FACING;
  label.pose.position.z += 0.08;
  label.text = report.summary;
  MarkerArray markers;
  markers.markers = {ball, label};
  return markers;
}

}  // namespace

class ProveClear final : public ReviewingAdapter {
 public:
  void initialize(const rclcpp::Node::SharedPtr& node, const std::string& pipeline) override {
    parameters_.emplace(node, pipeline);
    publisher_ = node->create_publisher<MarkerArray>("fcl_curves/violation",
                                                     rclcpp::QoS(1).transient_local());
  }

  std::string getDescription() const override { return "ProveClear"; }

 private:
  // The response counts as failed until the proof is there, so no exception can let it through.
  void review(const planning_scene::PlanningScene& scene, const PlanRequest& request,
              PlanResponse& response) const override {
    robot_trajectory::RobotTrajectoryPtr plan = std::exchange(trajectoryOf(response), nullptr);
    const int code = std::exchange(errorCodeOf(response).val, ErrorCodes::INVALID_MOTION_PLAN);
    try {
      clearMarkers();
      requireLastWord(parameters_.value().ofPipeline(kAdapterList));
      if (!plan || plan->empty()) refuse("fcl_curves", "the planner gave no waypoints");
      const MoveItReport report =
          proveTrajectory(scene, *plan, request.group_name, parameters_.value().options());
      if (report.verdict == Verdict::kClear) {
        trajectoryOf(response) = std::move(plan);
        errorCodeOf(response).val = code;
        return;
      }
      RCLCPP_ERROR(logger_, "The plan is not proven clear: %s", report.summary.c_str());
      if (!report.first.witness) return;
      publisher_->publish(markersOf(report, scene.getPlanningFrame()));
      shows_markers_ = true;
    } catch (const std::exception& error) {
      RCLCPP_ERROR(logger_, "The plan cannot be proven: %s", error.what());
    }
  }

  void clearMarkers() const {
    if (!shows_markers_.exchange(false)) return;
    MarkerArray markers;
    markers.markers.emplace_back().action = Marker::DELETEALL;
    publisher_->publish(markers);
  }

  rclcpp::Logger logger_ = rclcpp::get_logger("fcl_curves");
  std::optional<PluginParameters> parameters_;
  rclcpp::Publisher<MarkerArray>::SharedPtr publisher_;
  mutable std::atomic<bool> shows_markers_{false};
};

}  // namespace fcl_curves::detail

PLUGINLIB_EXPORT_CLASS(fcl_curves::detail::ProveClear, fcl_curves::detail::AdapterPlugin)
