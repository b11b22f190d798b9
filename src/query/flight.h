#pragma once

#include <fcl/common/types.h>

#include "curve/jerk.h"
#include "fcl_curves/vehicles.h"
#include "query/questions.h"

namespace fcl_curves {
class SweptBody;
}  // namespace fcl_curves

namespace fcl_curves::detail {

/// A vehicle's centre at every common time: in the world, with heights divided by the downwash
/// factor, and hovering outside its path's times.
class Flight {
 public:
  /// Throws std::invalid_argument for a vehicle or a factor that makes no sense.
  Flight(const Vehicle& vehicle, double downwash);

  Enclosure enclose(Interval span) const;
  /// A joint inside the span, if the path knows one; otherwise the middle.
  double splitPoint(Interval span) const;
  /// See curve/jerk.h.
  double jerk(Interval span) const;

  const Vehicle& vehicle() const { return vehicle_; }
  /// Null for a ball. A body counts here as the ball about its origin that holds it.
  const SweptBody* body() const { return body_; }
  double radius() const { return radius_; }
  /// The times at which it moves, rounded outward.
  Interval moving() const { return moving_; }
  /// The times at which it is there.
  Interval present() const;
  /// Its path's parameter at a common time.
  double ownTime(double t) const;

 private:
  Enclosure encloseInOwnFrame(Interval span) const;

  Vehicle vehicle_;
  const SweptBody* body_;
  const Curve* curve_;
  double radius_;
  Interval moving_;
  Eigen::Matrix3d linear_;
  Eigen::Vector3d translation_;
  bool posed_;
};

/// The times of `window` at which both are there. Its width is negative if there are none.
Interval timesTogether(const Flight& flight, const Flight& other, Interval window);

/// Two flights at equal times: the difference of their centres, against the origin.
class Meeting final : public Searchable, public Curve, public HasJerk {
 public:
  /// `window` may reach beyond the times at which both are there.
  Meeting(const Flight& flight, const Flight& other, Interval window, double downwash);

  void search(Goal& goal) const override;
  Witness witness(const Candidate& candidate) const override;
  double lastParameter() const override { return last_; }

 private:
  Interval domain() const override { return together_; }
  Eigen::Vector3d point(double t) const override { return enclose({t, t}).start; }
  Enclosure enclose(Interval span) const override;
  double splitPoint(Interval span) const override;
  double jerk(Interval span) const override;

  const Flight& flight_;
  const Flight& other_;
  Interval together_;
  double last_;
  double downwash_;
};

}  // namespace fcl_curves::detail
