#pragma once

#include <cmath>
#include <vector>

#include <ompl/base/ScopedState.h>

#include "math/require.h"

// Reading OMPL's states, and holding a validator's idea of a motion against the space's own.

namespace fcl_curves::detail {

inline constexpr const char* kValidator = "MotionValidator";

/// Where the two are compared. Here a whole turn more or less shows as a third.
inline constexpr double kProbe = 1.0 / 3;

/// Unlike StateSpace::copyToReals, this works before the space's setup() too.
inline std::vector<double> valuesOf(const ompl::base::StateSpace& space,
                                    const ompl::base::State* state) {
  std::vector<double> values;
  while (const double* value = space.getValueAddressAtIndex(state, values.size())) {
    values.push_back(*value);
  }
  return values;
}

inline std::vector<double> probe(const ompl::base::StateSpacePtr& space,
                                 const ompl::base::State* from, const ompl::base::State* to) {
  ompl::base::ScopedState<> between(space);
  space->interpolate(from, to, kProbe, between.get());
  return valuesOf(*space, between.get());
}

inline bool agrees(double difference, double size) {
  return std::abs(difference) <= 1e-9 * (1 + size);
}

[[noreturn]] inline void refuseInterpolation(const ompl::base::StateSpace& space) {
  refuse(kValidator, "the space '" + space.getName() + "' interpolates along another path");
}

}  // namespace fcl_curves::detail
