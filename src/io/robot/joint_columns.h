#pragma once

// What the columns of a joint table hold. A heading is a joint's name or a word for time, among
// words for the quantity and its unit, such as "elbow", "elbow [deg]" or
// "/joint_states/elbow/velocity".

#include <string>
#include <string_view>

#include "fcl_curves/robot/model.h"
#include "io/text.h"

namespace fcl_curves::io::detail {

struct JointColumn {
  enum class Holds {
    kPosition,
    kVelocity,
    kAcceleration,
    kTime,
    kNanoseconds,  ///< The second part of a time.
    kHarmless,     ///< Efforts, the row's number, and what "_" skips.
    kUnknown,
  };

  std::string heading;
  Holds holds = Holds::kUnknown;
  const Joint* joint = nullptr;
  std::string unit = {};  ///< In lower case; empty if the heading has none.
  bool negated = false;
};

/// The result points into `robot`.
JointColumn jointColumnNamed(std::string_view heading, const Robot& robot);

/// The first word of a unit such as "[deg/s]", in lower case; empty if it is none that is known.
std::string jointUnitIn(std::string_view text);

/// What makes radians, metres or seconds of the column's numbers. Refuses a unit that does not fit.
double factorOf(const JointColumn& column, const Place& place);

}  // namespace fcl_curves::io::detail
