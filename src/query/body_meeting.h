#pragma once

#include "query/body_query.h"
#include "query/flight.h"

// Two vehicles at equal times, at least one of which is a swept body. A ball becomes a body too.

namespace fcl_curves::detail {

class BodyMeeting {
 public:
  /// The two must be there together at some time of `window`.
  BodyMeeting(const Flight& flight, const Flight& other, Interval window,
              const QueryOptions& options);

  Approach closest(double threshold) const { return named<Approach>(query_.closest(threshold)); }
  Clearance clearance(double margin) const { return named<Clearance>(query_.clearance(margin)); }
  FirstViolation first(double margin) const;
  Violations violations(double margin) const;

 private:
  /// With the other vehicle in its witness.
  template <typename Result>
  Result named(Result result) const {
    if (result.witness) {
      result.witness->object = other_.vehicle().path;
      result.witness->other_t = other_.ownTime(result.witness->t);
    }
    return result;
  }

  const Flight& other_;
  double last_;
  RobotMotion motion_;
  RobotMotion other_motion_;
  BodyQuery query_;
};

}  // namespace fcl_curves::detail
