// What all validators share: OMPL's two calls, on top of one proof.

#include <ompl/base/ScopedState.h>
#include <ompl/base/SpaceInformation.h>

#include "fcl_curves/ompl.h"
#include "ompl/states.h"

namespace fcl_curves {
namespace {

namespace ob = ompl::base;

const ob::SpaceInformationPtr& required(const ob::SpaceInformationPtr& space) {
  if (!space) detail::refuse(detail::kValidator, "the space information is null");
  return space;
}

// The state that this thread has just proven clear, while the space's checker is asked about it.
// That checker is often isClear(), behind a function that cannot be recognised.
struct ProvenState {
  const ProvenMotionValidator* validator = nullptr;
  const ob::State* state = nullptr;
};
thread_local ProvenState proven_state;

}  // namespace

ProvenMotionValidator::ProvenMotionValidator(const ob::SpaceInformationPtr& space,
                                             const QueryOptions& options)
    : ob::MotionValidator(required(space)) {
  if (options.window)
    detail::refuse(detail::kValidator, "a window would leave a part of each motion unchecked");
}

bool ProvenMotionValidator::isClear(const ob::State* state) const {
  if (proven_state.validator == this && proven_state.state == state) return true;
  return prove(state, state, false).verdict == Verdict::kClear;
}

bool ProvenMotionValidator::isAccepted(const ob::State* state) const {
  if (!si_->getStateValidityChecker()) return true;
  struct Restore {
    ProvenState before;
    ~Restore() { proven_state = before; }
  } const restore{std::exchange(proven_state, {this, state})};
  return si_->isValid(state);
}

bool ProvenMotionValidator::counted(bool valid) const {
  const std::lock_guard<std::mutex> lock(counters_);
  ++(valid ? valid_ : invalid_);
  return valid;
}

bool ProvenMotionValidator::checkMotion(const ob::State* from, const ob::State* to) const {
  return counted(prove(from, to, false).verdict == Verdict::kClear && isAccepted(to));
}

bool ProvenMotionValidator::checkMotion(const ob::State* from, const ob::State* to,
                                        std::pair<ob::State*, double>& last_valid) const {
  const FirstViolation first = prove(from, to, true);
  if (first.verdict == Verdict::kClear && isAccepted(to)) return counted(true);

  // The state at the violation is not valid itself. Step back from it by growing shares, down to
  // `from`. The answer may be written over `from` or `to`, so it is copied last.
  ob::ScopedState<> state(si_->getStateSpace());
  for (int share = 4096; share >= 1; share /= 4) {
    last_valid.second = first.t * (1 - 1.0 / share);
    if (last_valid.second == 0) break;
    si_->getStateSpace()->interpolate(from, to, last_valid.second, state.get());
    if (isClear(state.get()) && isAccepted(state.get())) break;
  }
  const ob::State* answer = last_valid.second == 0 ? from : state.get();
  if (last_valid.first != nullptr && last_valid.first != answer) {
    si_->copyState(last_valid.first, answer);
  }
  return counted(false);
}

}  // namespace fcl_curves
