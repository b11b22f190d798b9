#include "moveit/plugins/group_validator.h"

#include <ompl/base/spaces/RealVectorStateSpace.h>

#include "moveit/segments.h"

namespace fcl_curves::detail {

namespace ob = ompl::base;

GroupValidator::GroupValidator(const ompl_interface::ModelBasedPlanningContext& context,
                               const MoveItOptions& options)
    : ob::MotionValidator(context.getOMPLSimpleSetup()->getSpaceInformation()),
      context_(context),
      scene_(prepareScene(*context.getPlanningScene(), context.getCompleteInitialRobotState(),
                          linksOfGroup(*context.getRobotModel(), context.getGroupName()),
                          options)) {
  const moveit::core::JointModelGroup& group = *context.getJointModelGroup();
  for (const moveit::core::JointModel* joint : group.getActiveJointModels()) {
    joints_.push_back({group.getVariableGroupIndex(joint->getName()), isContinuous(*joint)});
  }
  joint_space_ = std::make_shared<ob::SpaceInformation>(
      std::make_shared<ob::RealVectorStateSpace>(joints_.size()));
  prover_.emplace(joint_space_, scene_.robot, group.getActiveJointModelNames(), scene_.joints,
                  scene_.obstacles->world, options.margin, scene_.options);
}

bool GroupValidator::checkMotion(const ob::State* from, const ob::State* to) const {
  return counted(si_->isValid(to) && sampleConstraints(from, to).is_complete &&
                 prove(from, to, false).is_complete);
}

bool GroupValidator::checkMotion(const ob::State* from, const ob::State* to,
                                 std::pair<ob::State*, double>& last_valid) const {
  const Progress proven = prove(from, to, true);
  const Progress allowed = sampleConstraints(from, to);
  if (proven.is_complete && allowed.is_complete && si_->isValid(to)) return counted(true);

  // The answer may be written over `from` or `to`, so it is copied last.
  ob::ScopedState<> state(si_->getStateSpace());
  last_valid.second = std::min(proven.fraction, allowed.fraction);
  si_->getStateSpace()->interpolate(from, to, last_valid.second, state.get());
  if (last_valid.second == 1 || !si_->isValid(state.get())) last_valid.second = 0;
  if (last_valid.second == 0) state = from;
  if (last_valid.first != nullptr) si_->copyState(last_valid.first, state.get());
  return counted(false);
}

GroupValidator::Progress GroupValidator::prove(const ob::State* from, const ob::State* to,
                                               bool locate) const {
  using GroupState = ompl_interface::ModelBasedStateSpace::StateType;
  ob::ScopedState<ob::RealVectorStateSpace> start(joint_space_);
  ob::ScopedState<ob::RealVectorStateSpace> end(joint_space_);
  for (std::size_t j = 0; j < joints_.size(); ++j) {
    const double a = from->as<GroupState>()->values[joints_[j].variable];
    const double b = to->as<GroupState>()->values[joints_[j].variable];
    start->values[j] = a;
    end->values[j] = joints_[j].is_continuous ? unwound(a, b) : b;
  }
  // An exception in one of OMPL's threads would end the process.
  try {
    std::pair<ob::State*, double> last_valid{nullptr, 0};
    const bool is_clear = locate ? prover_->checkMotion(start.get(), end.get(), last_valid)
                                 : prover_->checkMotion(start.get(), end.get());
    return {is_clear, is_clear ? 1 : last_valid.second};
  } catch (const std::exception& error) {
    RCLCPP_ERROR_ONCE(rclcpp::get_logger("fcl_curves"), "A motion cannot be proven: %s",
                      error.what());
    return {false, 0};
  }
}

GroupValidator::Progress GroupValidator::sampleConstraints(const ob::State* from,
                                                           const ob::State* to) const {
  const planning_scene::PlanningScene& scene = *context_.getPlanningScene();
  const auto& constraints = context_.getPathConstraints();
  const bool is_constrained = constraints && !constraints->empty();
  if (!is_constrained && !scene.getStateFeasibilityPredicate()) return {true, 1};

  const ob::StateSpacePtr& space = si_->getStateSpace();
  const unsigned int steps = std::max(1U, space->validSegmentCount(from, to));
  ob::ScopedState<> between(space);
  moveit::core::RobotState state = context_.getCompleteInitialRobotState();
  for (unsigned int step = 1; step <= steps; ++step) {
    space->interpolate(from, to, static_cast<double>(step) / steps, between.get());
    context_.getOMPLStateSpace()->copyToRobotState(state, between.get());
    if ((is_constrained && !constraints->decide(state).satisfied) ||
        !scene.isStateFeasible(state)) {
      return {false, static_cast<double>(step - 1) / steps};
    }
  }
  return {true, 1};
}

bool GroupValidator::counted(bool valid) const {
  const std::lock_guard<std::mutex> lock(counters_);
  ++(valid ? valid_ : invalid_);
  return valid;
}

}  // namespace fcl_curves::detail
