#include "search/lane_samplers.h"

#include <boost/container/static_vector.hpp>

namespace fcl_curves::detail {
namespace {

// These affect speed only. As shares of the robot's reach: how far a point may stray from a
// FrameArc, and how long half of that may be.
constexpr double kMostDetour = 0.15;
constexpr double kMostTravel = 8;

}  // namespace

bool SplineSampler::sample(const LaneRobot& robot, Interval span, LaneJoints& joints) const {
  // The spline's own rounding must be well within that of floats.
  if (!(kinematics_.error(0) < kFloatUnit * robot.reach)) return false;
  const std::size_t count = robot.joints.size();
  std::array<boost::container::static_vector<BodyState, LaneRobot::kMaxBodies>, 2> ends;
  ends[0].resize(count);
  ends[1].resize(count);
  std::array<JointStep, LaneRobot::kMaxBodies> steps;
  std::array<double, LaneRobot::kMaxBodies> largest{};
  joints.has_detours = false;
  kinematics_.place(span.lower, ends[0].data());
  for (int lane = 0; lane < kFloatLanes; ++lane) {
    const Interval time = laneSpan(span, lane);
    const BodyState* const from = ends[span.width() > 0 ? lane % 2 : 0].data();
    const BodyState* to = from;
    if (span.width() > 0) {
      kinematics_.place(time.upper, ends[1 - lane % 2].data());
      to = ends[1 - lane % 2].data();
      kinematics_.measure(time, from, to, steps.data());
    }
    for (std::size_t i = 1; i < count; ++i) {
      const double size =
          std::max(std::abs(from[i].position), std::abs(to[i].position)) + steps[i].detour;
      if (!(size <= robot.joints[i].limit)) return false;
      largest[i] = std::max(largest[i], size);
      joints.middle[i].lanes[lane] = static_cast<float>(0.5 * (from[i].position + to[i].position));
      joints.step[i].lanes[lane] = static_cast<float>(0.5 * (to[i].position - from[i].position));
      joints.detour[i].lanes[lane] = static_cast<float>(steps[i].detour);
      joints.has_detours = joints.has_detours || steps[i].detour > 0;
    }
  }
  double sum = 0;
  for (std::size_t i = 1; i < count; ++i) sum += robot.magnitudeOf(i, largest[i]);
  joints.magnitude = static_cast<float>(sum);
  return true;
}

RootSampler::RootSampler(const Forest& forest, const LaneRobot& robot, Moment from, Moment to)
    : forest_(forest),
      root_(*forest.first().kinematics.root()),
      from_(from),
      to_(to),
      whole_(arcOver(robot, window())) {}

// A turn on the spot at a time between two spans belongs to the later one.
std::optional<FrameArc> RootSampler::arcOver(const LaneRobot& robot, Interval span) const {
  Moment from{span.lower, span.lower == from_.t ? from_.turned : 0};
  Moment to{span.upper, span.upper == to_.t ? to_.turned : 0};
  if (isOnTheSpot()) {
    from = {to_.t, span.lower};
    to = {to_.t, span.upper};
  }
  // The lanes must have distinct times.
  if (span.width() > 0 &&
      span.width() < 64 * kEps * (std::abs(span.lower) + std::abs(span.upper))) {
    return std::nullopt;
  }
  std::optional<FrameArc> arc =
      FrameArc::of(root_, from, to, {robot.reach, kMostDetour * robot.reach});
  if (!arc || !(arc->path.slope.norm() + arc->path.bend.norm() <= kMostTravel * robot.reach)) {
    return std::nullopt;
  }
  if (forest_.first().pose) arc->place(*forest_.first().pose);
  return arc;
}

// The lanes are placed from their own rounded times, which may be far from eighths of the span.
// Rounding: the motion's error enters at both ends of the turn, and once more between them.
bool RootSampler::sample(const LaneRobot& robot, Interval span, LaneJoints& joints) const {
  const bool is_whole = span.lower == window().lower && span.upper == window().upper;
  const std::optional<FrameArc> arc = is_whole ? whole_ : arcOver(robot, span);
  if (!arc) return false;
  joints.magnitude = 0;
  if (robot.joints.size() > 1 &&
      !SplineSampler(forest_.first().kinematics).sample(robot, timesOf(span), joints)) {
    return false;
  }
  joints.has_detours = joints.has_root = true;
  LaneRoot& root = joints.root;
  root.origin = arc->path.middle;
  root.slope = arc->path.slope.cast<float>();
  root.bend = arc->path.bend.cast<float>();
  root.start = arc->start.cast<float>();
  root.axis = arc->axis.cast<float>();
  root.angle = static_cast<float>(arc->angle);
  root.detour = static_cast<float>(arc->path.remainder + 4 * forest_.error());
  root.turn_detour = static_cast<float>(arc->detour);
  const double per_time = span.width() > 0 ? 1 / span.width() : 0;
  for (int lane = 0; lane < kFloatLanes; ++lane) {
    const Interval own = laneSpan(span, lane);
    root.middle.lanes[lane] =
        static_cast<float>(((own.lower - span.lower) + (own.upper - span.lower)) * per_time - 1);
    root.half.lanes[lane] = static_cast<float>(own.width() * per_time);
  }
  return root.detour < robot.reach && per_time < kInfinity;
}

}  // namespace fcl_curves::detail
