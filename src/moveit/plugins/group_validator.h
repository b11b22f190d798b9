#pragma once

// The motion validator for MoveIt's joint space. RobotMotionValidator proves the straight line
// between two states in the group's active joints. What else MoveIt asks of a state, its path
// constraints and the scene's feasibility callback, is still sampled at MoveIt's resolution.

#include <utility>
#include <vector>

#include <ompl/base/ScopedState.h>

#include "fcl_curves/ompl.h"
#include "moveit/prepared_scene.h"

namespace fcl_curves::detail {

/// Threads may share it. It serves the one request for which the context is configured.
class GroupValidator final : public ompl::base::MotionValidator {
 public:
  /// The context must interpolate linearly, in joints that have one variable each.
  GroupValidator(const ompl_interface::ModelBasedPlanningContext& context,
                 const MoveItOptions& options);

  bool checkMotion(const ompl::base::State* from, const ompl::base::State* to) const override;
  bool checkMotion(const ompl::base::State* from, const ompl::base::State* to,
                   std::pair<ompl::base::State*, double>& last_valid) const override;

 private:
  struct ActiveJoint {
    int variable;  ///< Its place in a state of the group, which holds mimic joints too.
    bool is_continuous;
  };

  /// How much of a motion passes a test.
  struct Progress {
    bool is_complete;
    double fraction;
  };

  /// The fraction is only worked out if `locate` is set.
  Progress prove(const ompl::base::State* from, const ompl::base::State* to, bool locate) const;
  Progress sampleConstraints(const ompl::base::State* from, const ompl::base::State* to) const;
  bool counted(bool valid) const;

  const ompl_interface::ModelBasedPlanningContext& context_;  ///< It owns this validator.
  PreparedScene scene_;
  std::vector<ActiveJoint> joints_;
  ompl::base::SpaceInformationPtr joint_space_;
  std::optional<RobotMotionValidator> prover_;
  mutable std::mutex counters_;
};

}  // namespace fcl_curves::detail
