// The planner plugin fcl_curves/ProvenOMPLPlanner. It loads MoveIt's OMPL plugin, passes everything
// on to it, and sets our motion validator on each planning context that it hands out.

#include <ompl/base/DiscreteMotionValidator.h>
#include <ompl/base/goals/GoalLazySamples.h>
#include <pluginlib/class_list_macros.hpp>
#include <pluginlib/class_loader.hpp>

#include "moveit/plugins/group_validator.h"
#include "moveit/plugins/parameters.h"

namespace fcl_curves::detail {
namespace {

using ompl_interface::ModelBasedPlanningContext;
using planning_interface::PlannerManager;

// Empty if the context moves each joint linearly from one state to the next.
std::string whyNotLinear(const ModelBasedPlanningContext& context, const PlanRequest& request) {
  const std::string& type = context.getOMPLStateSpace()->getParameterizationType();
  if (type != "JointModel") return "it plans in the state space '" + type + "'";
  const auto& library = context.getConstraintsLibrary();
  if (library && library->getConstraintApproximation(request.path_constraints)) {
    return "it follows motions from a database of constraint approximations";
  }
  for (const moveit::core::JointModel* joint : context.getJointModelGroup()->getJointModels()) {
    if (joint->getVariableCount() <= 1) continue;
    return "it moves the planar or floating joint '" + joint->getName() + "'";
  }
  return {};
}

MoveItReport proveStart(const ModelBasedPlanningContext& context, const MoveItOptions& options) {
  robot_trajectory::RobotTrajectory rest(context.getRobotModel(), context.getGroupName());
  rest.addSuffixWayPoint(context.getCompleteInitialRobotState(), 0);
  return proveTrajectory(*context.getPlanningScene(), rest, context.getGroupName(), options);
}

// A context starts a thread that samples goals, and stops it only at the end of solve().
void stopGoalSampling(const ModelBasedPlanningContext& context) {
  ompl::base::Goal* const goal = context.getOMPLSimpleSetup()->getGoal().get();
  if (auto* one = dynamic_cast<ompl::base::GoalLazySamples*>(goal)) one->stopSampling();
  if (auto* many = dynamic_cast<ompl_interface::GoalSampleableRegionMux*>(goal))
    many->stopSampling();
}

}  // namespace

class ProvenOMPLPlanner final : public PlannerManager {
 public:
  bool initialize(const moveit::core::RobotModelConstPtr& model,
                  const rclcpp::Node::SharedPtr& node, const std::string& pipeline) override {
    parameters_.emplace(node, pipeline);
    try {
      loader_.emplace("moveit_core", "planning_interface::PlannerManager");
      planner_ = loader_->createUniqueInstance("ompl_interface/OMPLPlanner");
    } catch (const pluginlib::PluginlibException& error) {
      RCLCPP_ERROR(logger_, "MoveIt's OMPL plugin cannot be loaded: %s", error.what());
      return false;
    }
    if (!planner_->initialize(model, node, pipeline)) return false;
    config_settings_ = planner_->getPlannerConfigurations();
    return true;
  }

  std::string getDescription() const override { return "OMPL with proven motions"; }

  void getPlanningAlgorithms(std::vector<std::string>& algorithms) const override {
    planner_->getPlanningAlgorithms(algorithms);
  }

  bool canServiceRequest(const PlanRequest& request) const override {
    return planner_->canServiceRequest(request);
  }

  void setPlannerConfigurations(const planning_interface::PlannerConfigurationMap& all) override {
    planner_->setPlannerConfigurations(all);
    config_settings_ = planner_->getPlannerConfigurations();
  }

  planning_interface::PlanningContextPtr getPlanningContext(
      const planning_scene::PlanningSceneConstPtr& scene, const PlanRequest& request,
      ErrorCodes& code) const override {
    planning_interface::PlanningContextPtr context =
        planner_->getPlanningContext(scene, request, code);
    if (!context) return nullptr;
    auto& ompl_context = dynamic_cast<ModelBasedPlanningContext&>(*context);
    try {
      code.val = setValidator(ompl_context, request);
    } catch (const std::exception& error) {
      RCLCPP_ERROR(logger_, "No motion can be proven: %s", error.what());
      code.val = ErrorCodes::PLANNING_FAILED;
    }
    if (code.val == ErrorCodes::SUCCESS) return context;
    stopGoalSampling(ompl_context);
    return nullptr;
  }

 private:
  // MoveIt reuses contexts, so one may still have the validator of an earlier request.
  int setValidator(ModelBasedPlanningContext& context, const PlanRequest& request) const {
    const ompl::base::SpaceInformationPtr& space =
        context.getOMPLSimpleSetup()->getSpaceInformation();
    if (const std::string reason = whyNotLinear(context, request); !reason.empty()) {
      RCLCPP_WARN(logger_, "Group '%s' keeps MoveIt's own check of motions, since %s",
                  request.group_name.c_str(), reason.c_str());
      if (std::dynamic_pointer_cast<GroupValidator>(space->getMotionValidator())) {
        space->setMotionValidator(std::make_shared<ompl::base::DiscreteMotionValidator>(space));
      }
    } else {
      // From a start that is not clear, OMPL would search in vain until its time is up.
      const MoveItOptions options = parameters_.value().options();
      if (const MoveItReport start = proveStart(context, options);
          start.verdict != Verdict::kClear) {
        RCLCPP_ERROR(logger_, "The start state is not proven clear: %s", start.summary.c_str());
        return ErrorCodes::START_STATE_IN_COLLISION;
      }
      space->setMotionValidator(std::make_shared<GroupValidator>(context, options));
    }
    if (!space->isSetup()) space->setup();
    return ErrorCodes::SUCCESS;
  }

  rclcpp::Logger logger_ = rclcpp::get_logger("fcl_curves");
  std::optional<PluginParameters> parameters_;
  std::optional<pluginlib::ClassLoader<PlannerManager>> loader_;  // Must outlive planner_.
  planning_interface::PlannerManagerPtr planner_;
};

}  // namespace fcl_curves::detail

PLUGINLIB_EXPORT_CLASS(fcl_curves::detail::ProvenOMPLPlanner, planning_interface::PlannerManager)
