#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <ompl/base/MotionValidator.h>

#include "fcl_curves/rigid_body.h"
#include "fcl_curves/robot/queries.h"

// All of fcl_curves::ompl: motion validators that prove a motion clear instead of sampling it.

namespace fcl_curves {

namespace detail {
class JointEdges;
}  // namespace detail

/// What the validators below share. A motion is valid if it is proven to keep the margin and the
/// space's own validity checker accepts its last state; undecided is invalid. That checker is not
/// asked about the states in between.
///
/// Threads may share a validator. Plain obstacles must outlive it, and may move between calls. A
/// World is far faster, and is taken as it is at construction, with the answers of its filter.
/// Constructors throw std::invalid_argument for a space that does not fit, for options with a
/// window, and for whatever the queries refuse. A space must interpolate as its validator
/// describes: each call compares one state, and throws std::invalid_argument if it does not.
class ProvenMotionValidator : public ompl::base::MotionValidator {
 public:
  bool checkMotion(const ompl::base::State* from, const ompl::base::State* to) const final;

  /// For an invalid motion, `last_valid` gets a valid state shortly before the first violation, up
  /// to which the motion is proven clear, or else `from`.
  bool checkMotion(const ompl::base::State* from, const ompl::base::State* to,
                   std::pair<ompl::base::State*, double>& last_valid) const final;

  /// Whether one state is proven to keep the margin. It serves as the space's validity checker.
  bool isClear(const ompl::base::State* state) const;

 private:
  friend class RobotMotionValidator;
  friend class BallMotionValidator;
  friend class BodyMotionValidator;

  ProvenMotionValidator(const ompl::base::SpaceInformationPtr& space, const QueryOptions& options);

  /// Its `t` is a fraction of the motion, and is only set if `locate` is.
  virtual FirstViolation prove(const ompl::base::State* from, const ompl::base::State* to,
                               bool locate) const = 0;
  /// For a state that has been proven clear.
  bool isAccepted(const ompl::base::State* state) const;
  bool counted(bool valid) const;

  mutable std::mutex counters_;
};

/// For a robot whose joints move along straight lines between states.
class RobotMotionValidator final : public ProvenMotionValidator {
 public:
  /// The real values of a state are the positions of `joint_names`, and the other joints stay at
  /// `state`. The space is a RealVectorStateSpace, or a compound of those and of SO2StateSpaces, in
  /// which a joint turns the short way round.
  RobotMotionValidator(const ompl::base::SpaceInformationPtr& space, const Robot& robot,
                       std::vector<std::string> joint_names, JointState state, Obstacles obstacles,
                       double margin, RobotOptions options = {});

 private:
  FirstViolation prove(const ompl::base::State* from, const ompl::base::State* to,
                       bool locate) const override;

  std::shared_ptr<const detail::JointEdges> edges_;
};

/// For a ball whose centre is the state.
class BallMotionValidator final : public ProvenMotionValidator {
 public:
  /// The space is a RealVectorStateSpace of dimension 2 or 3, a DubinsStateSpace or a
  /// ReedsSheppStateSpace. In the planar ones the centre is at z = 0.
  BallMotionValidator(const ompl::base::SpaceInformationPtr& space, double radius,
                      Obstacles obstacles, double margin, const QueryOptions& options = {});

 private:
  FirstViolation prove(const ompl::base::State* from, const ompl::base::State* to,
                       bool locate) const override;

  double radius_;
  Obstacles obstacles_;
  double margin_;
  QueryOptions options_;
};

/// For a rigid body whose pose is the state.
class BodyMotionValidator final : public ProvenMotionValidator {
 public:
  /// The space is an SE2StateSpace, an SE3StateSpace, a DubinsStateSpace or a ReedsSheppStateSpace.
  /// In the planar ones the body's origin is at z = 0.
  BodyMotionValidator(const ompl::base::SpaceInformationPtr& space, RigidBody body,
                      Obstacles obstacles, double margin, const QueryOptions& options = {});

 private:
  FirstViolation prove(const ompl::base::State* from, const ompl::base::State* to,
                       bool locate) const override;
  FirstViolation sweep(const RigidMotion& motion, double margin, bool locate) const;

  RigidBody body_;
  Obstacles obstacles_;
  double margin_;
  QueryOptions options_;
};

}  // namespace fcl_curves
