#include "fcl_curves/rigid_motion.h"

#include <numeric>

#include "curve/domain.h"
#include "curve/piecewise_bezier.h"
#include "math/require.h"
#include "motion/frame_motion.h"

// The factories of RigidMotion. They check their input, and turn it into an Orientation.

namespace fcl_curves {
namespace {

using detail::FrameMotion;
using detail::kEps;
using detail::Turn;

constexpr std::string_view kRigidMotion = "RigidMotion";

Interval domainOf(const std::shared_ptr<const Curve>& curve, const std::string& what) {
  if (!curve) detail::refuse(kRigidMotion, what + " is null");
  detail::requireInterval(kRigidMotion, "the domain of " + what, curve->domain());
  return curve->domain();
}

// A domain that was summed up may miss the last time by rounding. The orientation then waits.
void requireCover(Interval times, Interval domain, const std::string& what) {
  const double slack = 16 * kEps * std::max(std::abs(domain.lower), std::abs(domain.upper));
  if (times.lower <= domain.lower + slack && times.upper >= domain.upper - slack) return;
  const auto text = [](Interval span) {
    return "[" + detail::toText(span.lower) + ", " + detail::toText(span.upper) + "]";
  };
  detail::refuse(kRigidMotion,
                 what + ", " + text(times) + ", must cover the path's domain, " + text(domain));
}

Eigen::Quaterniond unitQuaternion(const Eigen::Quaterniond& q, const std::string& what) {
  for (const double value : {q.x(), q.y(), q.z(), q.w()}) {
    detail::requireFinite(kRigidMotion, what, value);
  }
  if (q.norm() < detail::kTiny) detail::refuse(kRigidMotion, what + " has zero length");
  return q.normalized();
}

// `between(span, i, j)` is the turn from key i to key j. A lone key is held.
template <typename Between>
RigidMotion throughKeys(std::shared_ptr<const Curve> path, std::size_t count,
                        std::vector<double> times, const Between& between) {
  const Interval domain = domainOf(path, "the path");
  if (count == 0) detail::refuse(kRigidMotion, "there are no orientations");
  if (times.empty()) {
    times.resize(count);
    std::iota(times.begin(), times.end(), 0.0);
  }
  detail::requireOnePerPoint(kRigidMotion, "times", times.size(), count);
  detail::requireIncreasing(kRigidMotion, "time", times);
  requireCover({times.front(), times.back()}, domain, "the times of the orientations");
  std::vector<Turn> turns;
  turns.reserve(count + 1);
  if (domain.lower < times[0] || count == 1)
    turns.push_back(between({domain.lower, times[0]}, 0, 0));
  for (std::size_t i = 1; i < count; ++i)
    turns.push_back(between({times[i - 1], times[i]}, i - 1, i));
  if (count > 1 && domain.upper > times.back()) {
    turns.push_back(between({times.back(), domain.upper}, count - 1, count - 1));
  }
  return FrameMotion::make(std::move(path), detail::makeTurns(std::move(turns)));
}

}  // namespace

RigidMotion RigidMotion::still(const fcl::Transform3d& pose) {
  const detail::Placement rigid = detail::rigidPlacement(pose);
  return fixed(detail::makeHover(rigid.translation, 0), Eigen::Quaterniond(rigid.rotation));
}

RigidMotion RigidMotion::fixed(std::shared_ptr<const Curve> path,
                               const Eigen::Quaterniond& orientation) {
  const Turn held{domainOf(path, "the path"), unitQuaternion(orientation, "the quaternion")};
  return FrameMotion::make(std::move(path), detail::makeTurns({held}));
}

RigidMotion RigidMotion::alongPath(std::shared_ptr<const Curve> path) {
  domainOf(path, "the path");
  detail::Orientation::Shared heading = detail::makeHeading(*path);
  return FrameMotion::make(std::move(path), std::move(heading));
}

// Rounding: the difference errs by kEps of the yaws, and so does taking whole turns off it.
RigidMotion RigidMotion::withYaws(std::shared_ptr<const Curve> path,
                                  const std::vector<double>& yaws,
                                  const std::vector<double>& times) {
  detail::requireFinite(kRigidMotion, "yaw", yaws);
  return throughKeys(std::move(path), yaws.size(), times,
                     [&](Interval span, std::size_t from, std::size_t to) {
                       const double change =
                           std::remainder(yaws[to] - yaws[from], static_cast<double>(2 * EIGEN_PI));
                       Turn turn = Turn::aboutZ(span, yaws[from], change);
                       turn.error += 2 * kEps * std::abs(yaws[to] - yaws[from]);
                       return turn;
                     });
}

RigidMotion RigidMotion::withYawCurve(std::shared_ptr<const Curve> path,
                                      std::shared_ptr<const Curve> yaw) {
  requireCover(domainOf(yaw, "the yaw"), domainOf(path, "the path"), "the domain of the yaw");
  return FrameMotion::make(std::move(path), detail::makeRotationCurve(std::move(yaw), true));
}

// Slerp is an even turn about a fixed axis. Rounding: the unit quaternions and their quotient err
// by less than 8 kEps together, which is twice that as an angle, and the axis and the angle as
// much.
RigidMotion RigidMotion::withQuaternions(std::shared_ptr<const Curve> path,
                                         const std::vector<Eigen::Quaterniond>& orientations,
                                         const std::vector<double>& times) {
  std::vector<Eigen::Quaterniond> units;
  units.reserve(orientations.size());
  for (const Eigen::Quaterniond& q : orientations) {
    units.push_back(unitQuaternion(q, "quaternion " + std::to_string(units.size())));
  }
  return throughKeys(std::move(path), units.size(), times,
                     [&](Interval span, std::size_t from, std::size_t to) {
                       const Eigen::AngleAxisd change(units[from].conjugate() * units[to]);
                       Turn turn{span, units[from], change.axis(), change.angle()};
                       turn.rate = std::abs(turn.turn);
                       turn.error = 32 * kEps + 4 * kEps * turn.rate;
                       return turn;
                     });
}

const std::shared_ptr<const Curve>& RigidMotion::path() const { return data_->path(); }

Interval RigidMotion::domain() const { return data_->domain(); }

std::vector<double> RigidMotion::turnTimes() const { return data_->orientation().turnTimes(); }

fcl::Transform3d RigidMotion::pose(double t, double turned) const {
  return detail::transformOf(
      data_->pose({detail::inDomain(domain(), t), detail::inDomain({0, 1}, turned)}));
}

}  // namespace fcl_curves
