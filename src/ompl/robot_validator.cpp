#include <typeinfo>

#include <ompl/base/SpaceInformation.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <boost/container/small_vector.hpp>

#include "fcl_curves/ompl.h"
#include "ompl/states.h"
#include "query/edge_prover.h"

// The validator for a robot: it turns two of OMPL's states into a straight edge between joint
// positions, without allocating, and has an EdgeProver prove that.

namespace fcl_curves {
namespace detail {

namespace ob = ompl::base;

class JointEdges {
 public:
  JointEdges(ob::StateSpacePtr space, EdgeProver prover)
      : space_(std::move(space)), prover_(std::move(prover)), between_(space_) {
    const ob::StateSpace& states = *space_;
    is_plain_ = typeid(states) == typeid(ob::RealVectorStateSpace);
    const ob::State& state = *between_.get();
    has_plain_states_ =
        typeid(state) == typeid(Plain) && states.getDimension() == prover_.jointNames().size();
    for (unsigned j = 0; has_plain_states_ && j < prover_.jointNames().size(); ++j) {
      has_plain_states_ = states.getValueAddressAtIndex(&state, j) == state.as<Plain>()->values + j;
    }
  }

  FirstViolation prove(const ob::State* from, const ob::State* to, FirstPass::Find find) const {
    if (is_plain_ || (has_plain_states_ && (from == to || runsStraight(from, to)))) {
      return prover_.prove(from->as<Plain>()->values, to->as<Plain>()->values, find);
    }
    const Positions start = read(from);
    if (from == to) return prover_.prove(start.data(), start.data(), find);
    Positions end = read(to);
    const Positions between = probe(from, to);
    constexpr double kTurn = 2 * EIGEN_PI;
    for (std::size_t j = 0; j < end.size(); ++j) {
      const double size = std::abs(start[j]) + std::abs(end[j]);
      const auto miss = [&] { return start[j] + kProbe * (end[j] - start[j]) - between[j]; };
      if (!isFinite(size) || agrees(miss(), size)) continue;
      end[j] += end[j] < start[j] ? kTurn : -kTurn;
      if (prover_.robot().joint(prover_.jointNames()[j]).type == Joint::Type::kPrismatic ||
          !agrees(std::remainder(miss(), kTurn), size)) {
        refuseInterpolation(*space_);
      }
    }
    return prover_.prove(start.data(), end.data(), find);
  }

 private:
  using Positions = boost::container::small_vector<double, LaneRobot::kMaxBodies>;

  using Plain = ob::RealVectorStateSpace::StateType;

  // For plain states, which need neither a copy nor the lock.
  bool runsStraight(const ob::State* from, const ob::State* to) const {
    Positions values(prover_.jointNames().size());
    Plain between;
    between.values = values.data();
    space_->interpolate(from, to, kProbe, &between);
    const double* const start = from->as<Plain>()->values;
    const double* const end = to->as<Plain>()->values;
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double miss = start[j] + kProbe * (end[j] - start[j]) - values[j];
      if (!agrees(miss, std::abs(start[j]) + std::abs(end[j]))) return false;
    }
    return true;
  }

  Positions read(const ob::State* state) const {
    Positions values(prover_.jointNames().size());
    for (unsigned j = 0; j < values.size(); ++j)
      values[j] = *space_->getValueAddressAtIndex(state, j);
    return values;
  }

  Positions probe(const ob::State* from, const ob::State* to) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    space_->interpolate(from, to, kProbe, between_.get());
    return read(between_.get());
  }

  ob::StateSpacePtr space_;
  EdgeProver prover_;
  bool is_plain_;          // Whether the space is known to interpolate along straight lines.
  bool has_plain_states_;  // Whether a state is nothing but the list of the joints' positions.
  mutable std::mutex mutex_;
  mutable ob::ScopedState<> between_;
};

}  // namespace detail

RobotMotionValidator::RobotMotionValidator(const ompl::base::SpaceInformationPtr& space,
                                           const Robot& robot, std::vector<std::string> joint_names,
                                           JointState state, Obstacles obstacles, double margin,
                                           RobotOptions options)
    : ProvenMotionValidator(space, options) {
  const ompl::base::ScopedState<> any(si_->getStateSpace());
  const std::size_t count = detail::valuesOf(*si_->getStateSpace(), any.get()).size();
  if (count != joint_names.size()) {
    detail::refuse(detail::kValidator, "a state has " + std::to_string(count) + " values for " +
                                           std::to_string(joint_names.size()) + " joints");
  }
  for (const std::string& name : joint_names) {
    if (robot.joint(name).mimic) {
      detail::refuse(detail::kValidator, "joint '" + name + "' mimics another");
    }
  }
  edges_ = std::make_shared<detail::JointEdges>(
      si_->getStateSpace(), detail::EdgeProver(robot, std::move(joint_names), std::move(state),
                                               std::move(obstacles), margin, std::move(options)));
}

FirstViolation RobotMotionValidator::prove(const ompl::base::State* from,
                                           const ompl::base::State* to, bool locate) const {
  using Find = detail::FirstPass::Find;
  return edges_->prove(from, to, locate ? Find::kFirst : Find::kAny);
}

}  // namespace fcl_curves
