#include "motion/orientation.h"

#include "curve/bernstein.h"
#include "curve/enclosure_algebra.h"
#include "math/require.h"
#include "motion/frame_motion.h"

namespace fcl_curves::detail {
namespace {

// No two orientations are further apart than this.
constexpr double kGreatestAngle = 3.1416;

// An error of up to this angle counts as rounding everywhere. The rest of a greater one, as next to
// a stop, counts as detour where it occurs, so that it does not blunt the whole motion.
constexpr double kGreatestCommonError = 1e-10;

// Forming a matrix from a unit quaternion and an angle errs by less than this.
constexpr double kMatrixError = 32 * kEps;

class Turns final : public Orientation {
 public:
  explicit Turns(std::vector<Turn> turns) : turns_(std::move(turns)) {
    variation_.reserve(turns_.size() + 1);
    variation_.push_back(0);
    for (const Turn& turn : turns_) {
      if (turns_.size() > 1 && turn.span.width() == 0) turn_times_.push_back(turn.span.lower);
      error_ = std::max(error_, std::min(turn.error, kGreatestCommonError));
      variation_.push_back(variation_.back() + turn.rate + 2 * turn.error);
    }
    error_ += kMatrixError;
  }

  Eigen::Matrix3d at(Moment moment) const override {
    const Place place = locate(moment);
    const Turn& turn = turns_[place.index];
    return (turn.base * Eigen::AngleAxisd(turn.angle(place.u), turn.axis)).toRotationMatrix();
  }

  // Within a turn the axis is fixed, and over a width w the angle is within w^2 / 8 times its
  // greatest second derivative of the line between its ends.
  //
  // Across turns, let the orientation travel the angle L in all, a of it so far, and let the line
  // be the shortest one, of length d <= L. At the share s the two are at most a + s d apart by way
  // of the start, and L - a + (1 - s) d by way of the end; so at most (L + d) / 2. Rounding: each
  // sum in `variation_` errs by kEps of itself.
  JointStep step(Moment from, Moment to) const override {
    const Place first = locate(from);
    Place last = locate(to);
    if (last.u == 0 && last.index > first.index) last = {last.index - 1, 1};
    const Turn& turn = turns_[first.index];
    const double next_error = turns_[locate(to).index].error;
    if (first.index == last.index) {
      const double width = last.u - first.u;
      const double excess = std::max(std::max(turn.error, next_error) - kGreatestCommonError, 0.0);
      return {turn.rate * width,
              std::min(turn.acceleration * square(width) / 8 + 2 * excess, kGreatestAngle),
              JointStep::Kind::kPivots};
    }
    const double unused = turn.rate * first.u + turns_[last.index].rate * (1 - last.u);
    const auto sums = static_cast<double>(last.index - first.index + 4);
    const double total = variation_[last.index + 1];
    const double travel =
        total - variation_[first.index] - unused + sums * kEps * total + 2 * next_error;
    const double line = std::min(travel, kGreatestAngle);
    return {line, std::min(0.5 * (travel + line), kGreatestAngle), JointStep::Kind::kPivots};
  }

  double splitPoint(Interval span) const override {
    const std::size_t first = locate({span.lower, 1}).index;
    Place last = locate({span.upper, 0});
    if (last.u == 0 && last.index > first) --last.index;
    if (last.index <= first) return span.middle();
    return turns_[(first + last.index + 1) / 2].span.lower;
  }

  // Rounding moves each end of a turn by at most kEps of its new time.
  Shared delayed(double delay) const override {
    std::vector<Turn> turns = turns_;
    for (Turn& turn : turns) {
      if (turn.span.width() == 0) {
        turn.span.lower = turn.span.upper = turn.span.lower + delay;
        continue;
      }
      turn.span = {turn.span.lower + delay, turn.span.upper + delay};
      if (turn.span.width() == 0) {
        refuseValue("Vehicle", "the time offset", delay,
                    "small enough to keep the times of the body's motion apart");
      }
      const double shift = kEps * std::max(std::abs(turn.span.lower), std::abs(turn.span.upper));
      turn.error += turn.rate * std::min(shift / turn.span.width(), 1.0);
    }
    return makeTurns(std::move(turns));
  }

 private:
  struct Place {
    std::size_t index;
    double u;
  };

  Place locate(Moment moment) const {
    const auto after =
        std::upper_bound(turns_.begin() + 1, turns_.end(), moment.t,
                         [](double t, const Turn& turn) { return t < turn.span.lower; });
    const auto index = static_cast<std::size_t>(after - turns_.begin() - 1);
    if (index > 0 && turns_[index - 1].span.lower == moment.t && moment.turned < 1) {
      return {index - 1, moment.turned};
    }
    const Interval span = turns_[index].span;
    if (moment.t <= span.lower) return {index, 0};
    return {index, moment.t < span.upper ? (moment.t - span.lower) / span.width() : 1};
  }

  std::vector<Turn> turns_;
  std::vector<double> variation_;  // At least the angle travelled before each turn.
};

class RotationCurve final : public Orientation {
 public:
  RotationCurve(std::shared_ptr<const Curve> angles, bool is_yaw)
      : angles_(std::move(angles)), is_yaw_(is_yaw) {
    const CurveExtent extent = extentOf(*angles_, "the curve of angles");
    error_ = kMatrixError + extent.error + 8 * kEps * (magnitude(extent.center) + extent.radius);
  }

  Eigen::Matrix3d at(Moment moment) const override {
    const Eigen::Vector3d r = angles_->point(within({moment.t, moment.t}).lower);
    if (is_yaw_) return Eigen::AngleAxisd(r.x(), Eigen::Vector3d::UnitZ()).toRotationMatrix();
    if (r.norm() < kTiny) return Eigen::Matrix3d::Identity();
    return Eigen::AngleAxisd(r.norm(), r.normalized()).toRotationMatrix();
  }

  // The rotation exp(r) moves by no more than r does, so r's distance from its chord is a detour.
  // While r runs along a chord of length d, the angular velocity is the mean of exp(k r) r' over k
  // in [0, 1]: at most d, with a derivative of at most d^2 / 2. A unit vector then accelerates by
  // at most 3/2 d^2, and by d^2 on the line. As the two share their ends, they stay within
  // 5/16 d^2 of each other, which is an angle of less than d^2 / 2.
  JointStep step(Moment from, Moment to) const override {
    const Enclosure arc = angles_->enclose(within({from.t, to.t}));
    const double chord = (arc.end - arc.start).norm() + 2 * arc.error;
    const double detour = deviation(arc) + arc.error + (is_yaw_ ? 0 : 0.5 * square(chord));
    return {chord, detour < kGreatestAngle ? detour : kGreatestAngle, JointStep::Kind::kPivots};
  }

  double splitPoint(Interval span) const override { return angles_->splitPoint(within(span)); }

  Shared delayed(double delay) const override {
    return makeRotationCurve(delayedCurve(angles_, delay), is_yaw_);
  }

 private:
  Interval within(Interval span) const { return clampedTo(angles_->domain(), span); }

  std::shared_ptr<const Curve> angles_;
  bool is_yaw_;
};

}  // namespace

// Rounding: the clock errs by 2 kEps, and the angle by kEps more.
Turn Turn::aboutZ(Interval span, double yaw, double turn) {
  Turn even{span, Eigen::Quaterniond(Eigen::AngleAxisd(yaw, Eigen::Vector3d::UnitZ()))};
  even.turn = turn;
  even.rate = std::abs(turn);
  even.error = 4 * kEps * even.rate;
  return even;
}

double Turn::angle(double u) const {
  const double steady = u * (turn + 0.5 * sharpness * u);
  if (direction.empty()) return steady;
  const Eigen::Vector3d d =
      bernsteinPoint(direction.data(), static_cast<int>(direction.size()) - 1, u);
  return steady + std::atan2(d.y(), d.x());
}

Orientation::Shared makeTurns(std::vector<Turn> turns) {
  return std::make_shared<Turns>(std::move(turns));
}

Orientation::Shared makeRotationCurve(std::shared_ptr<const Curve> angles, bool is_yaw) {
  return std::make_shared<RotationCurve>(std::move(angles), is_yaw);
}

}  // namespace fcl_curves::detail
