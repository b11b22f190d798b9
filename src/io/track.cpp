#include "io/track.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fcl_curves/curves/combinations.h"
#include "fcl_curves/curves/waypoints.h"
#include "io/text.h"
#include "math/require.h"

namespace fcl_curves::io::detail {
namespace {

using Eigen::Vector3d;
using fcl_curves::detail::toText;
using Parameter = Trajectory::Parameter;

Eigen::Affine3d enuFromNed() {
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  map.linear() << 0, 1, 0, 1, 0, 0, 0, 0, -1;
  return map;
}

// The body's axes turn over too, from forward, right, down to forward, left, up.
void turnOver(std::vector<double>& yaws, std::vector<Eigen::Quaterniond>& quaternions) {
  for (double& yaw : yaws) yaw = M_PI / 2 - yaw;
  const Eigen::Quaterniond world(0, M_SQRT1_2, M_SQRT1_2, 0);
  const Eigen::Quaterniond body(0, -1, 0, 0);
  for (Eigen::Quaterniond& quaternion : quaternions) quaternion = world * quaternion * body;
}

void describeAxes(const TrajectoryOptions& options, Trajectory& trajectory) {
  if (options.frame == Axes::kNed) {
    trajectory.description += ", turned from NED so that x, y, z are its y, x, -z";
    trajectory.frame_id.clear();
  }
  const std::string frame = "_" + lowerCase(trajectory.frame_id) + "_";
  if (!options.frame &&
      (frame.find("_ned_") != std::string::npos || frame.find("/ned_") != std::string::npos))
    trajectory.notes.push_back(
        zDownNote("the frame " + quote(trajectory.frame_id) + " gives positions"));
}

// A time that is `step` after `time`, or at least after it.
double after(double time, double step) {
  return std::max(time + step, std::nextafter(time, HUGE_VAL));
}

void timeAtSpeed(Track& track, double speed) {
  track.parameter = Parameter::kTime;
  track.parameters.assign(1, 0);
  for (std::size_t i = 1; i < track.points.size(); ++i) {
    const double distance = (track.points[i] - track.points[i - 1]).norm();
    const double time = track.parameters.back();
    track.parameters.push_back(distance > 0 ? after(time, distance / speed) : time);
  }
}

// The way back to the first waypoint, at the lap's mean speed.
void closeLap(Track& track) {
  const double gap = (track.points.back() - track.points.front()).norm();
  if (gap == 0) return;
  double step = gap;
  if (track.parameter == Parameter::kTime) {
    const double duration = track.parameters.back() - track.parameters.front();
    step = track.last_wait > 0 ? track.last_wait : duration * gap / lengthOf(track.points);
  }
  const double end = track.parameters.empty() ? 0 : after(track.parameters.back(), step);
  track.addWaypointOf(track, 0);
  if (!track.parameters.empty()) track.parameters.back() = end;
}

// Whether the path comes back to within a few of its own steps of the start, but not to the start.
bool looksLikeOpenLap(const std::vector<Vector3d>& points) {
  const double gap = (points.back() - points.front()).norm();
  const double length = lengthOf(points);
  return points.size() >= 8 && gap > 1e-6 * length && 4 * gap < length &&
         gap * static_cast<double>(points.size()) <= 3 * length;
}

// Loggers repeat rows. One that only turns the vehicle stays, but not in a spline, which it would
// bend.
void dropRepeats(Track& track, bool cubic) {
  const auto repeats = [&](std::size_t i) {
    if (i == 0 || track.parameters[i] != track.parameters[i - 1] ||
        track.points[i] != track.points[i - 1])
      return false;
    const bool turns =
        (!track.yaws.empty() && std::abs(track.yaws[i] - track.yaws[i - 1]) > 0) ||
        (!track.quaternions.empty() &&
         (track.quaternions[i].coeffs() - track.quaternions[i - 1].coeffs()).norm() > 0);
    return cubic || !turns;
  };
  if (std::adjacent_find(track.parameters.begin(), track.parameters.end()) ==
      track.parameters.end())
    return;
  Track kept{track.id, track.frame_id, track.parameter, {}, {}, {}, {}};
  for (std::size_t i = 0; i < track.points.size(); ++i) {
    if (!repeats(i)) kept.addWaypointOf(track, i);
  }
  track = std::move(kept);
}

// Moves repeated times apart, so that no waypoint is lost, and returns how many of those move the
// vehicle. Lines take a microsecond for each. A spline would swing far out after such a jump, so it
// shares out the time until the next stamp.
std::size_t separateTimes(Track& track, bool cubic) {
  constexpr double kInstant = 1e-6;
  std::vector<double>& times = track.parameters;
  std::size_t moved = 0;
  for (std::size_t first = 0, end = 0; first < times.size(); first = end) {
    while (end < times.size() && times[end] <= times[first]) ++end;
    const double span = end < times.size() ? times[end] - times[first]
                        : first > 0        ? times[first] - times[first - 1]
                                           : 1;
    const double share = span / static_cast<double>(end - first);
    for (std::size_t i = first + 1; i < end; ++i) {
      times[i] = after(times[i - 1], cubic ? share : std::min(share, kInstant));
      if (track.points[i] != track.points[i - 1]) ++moved;
    }
  }
  // Where doubles are coarse, a moved time may have reached the next stamp.
  for (std::size_t i = 1; i < times.size(); ++i)
    times[i] = std::max(times[i], after(times[i - 1], 0));
  return moved;
}

// The velocity at the start of the periodic spline through a lap whose last point is its first. It
// is that of a spline that runs on for 40 points either way: an end's effect at least halves with
// each point.
Vector3d velocityAtSeam(const std::vector<Vector3d>& points, const std::vector<double>& times) {
  constexpr std::size_t kReach = 40;
  const std::size_t steps = points.size() - 1;
  std::vector<Vector3d> around;
  std::vector<double> clock{0};
  for (std::size_t k = 0; k <= 2 * kReach; ++k) {
    const std::size_t i = (k + kReach * (steps - 1)) % steps;
    around.push_back(points[i]);
    clock.push_back(after(clock.back(), times[i + 1] - times[i]));
  }
  clock.pop_back();
  return makeCubicSpline(around, clock)->derivative(clock[kReach]);
}

}  // namespace

void Track::addWaypointOf(const Track& other, std::size_t index) {
  points.push_back(other.points[index]);
  if (!other.parameters.empty()) parameters.push_back(other.parameters[index]);
  if (!other.yaws.empty()) yaws.push_back(other.yaws[index]);
  if (!other.quaternions.empty()) quaternions.push_back(other.quaternions[index]);
}

double lengthOf(const std::vector<Vector3d>& points) {
  double length = 0;
  for (std::size_t i = 1; i < points.size(); ++i) length += (points[i] - points[i - 1]).norm();
  return length;
}

std::string zDownNote(const std::string& why) {
  return why +
         " in NED, with z down, and the path is checked as written; --frame ned turns it over, "
         "and --frame enu says that z is up";
}

Trajectory joinWaypoints(Track track, const TrajectoryOptions& options) {
  Trajectory trajectory;
  const bool cubic = options.interpolation == Interpolation::kCubic;
  std::string how = cubic ? " joined by a natural cubic spline" : " joined by straight lines";
  if (options.frame == Axes::kNed) {
    const Eigen::Affine3d map = enuFromNed();
    for (Vector3d& point : track.points) point = map * point;
    turnOver(track.yaws, track.quaternions);
  }
  const bool is_lap = options.closed && track.parameter != Parameter::kFraction;
  if (options.speed && track.parameter == Parameter::kTime)
    trajectory.notes.emplace_back("--speed is not applied, as the file has its own times");
  if (is_lap) {
    closeLap(track);
    how = std::string(cubic ? " joined by a periodic cubic spline" : how) + " into a closed lap";
  } else if (looksLikeOpenLap(track.points)) {
    trajectory.notes.emplace_back(
        "the path ends near its start; --closed checks the stretch between the two");
  }
  if (options.speed && track.parameter != Parameter::kTime) {
    timeAtSpeed(track, *options.speed);
    how += " at speed " + toText(*options.speed);
  }
  dropRepeats(track, cubic);
  if (const std::size_t moved = separateTimes(track, cubic)) {
    trajectory.notes.push_back("the stamp of the waypoint before is repeated by " +
                               counted(moved, "waypoint") +
                               "; the path goes through all of them, in order");
  }
  if (track.parameters.empty()) {
    track.parameters.resize(track.points.size());
    std::iota(track.parameters.begin(), track.parameters.end(), 0.0);
  }
  std::optional<Vector3d> seam;
  if (is_lap && cubic && track.points.size() > 1)
    seam = velocityAtSeam(track.points, track.parameters);
  trajectory.curve = cubic ? makeCubicSpline(track.points, track.parameters, seam, seam)
                           : makePolyline(track.points, track.parameters);
  trajectory.id = std::move(track.id);
  trajectory.frame_id = std::move(track.frame_id);
  trajectory.parameter = track.parameter;
  trajectory.pieces = std::max<std::size_t>(track.points.size() - 1, 1);
  trajectory.description = counted(track.points.size(), "waypoint") + how;
  if (!track.yaws.empty() || !track.quaternions.empty())
    trajectory.orientations = {
        std::move(track.parameters), std::move(track.yaws), std::move(track.quaternions), {}};
  describeAxes(options, trajectory);
  return trajectory;
}

Trajectory withOptionsApplied(Trajectory trajectory, const TrajectoryOptions& options) {
  if (options.speed || options.interpolation == Interpolation::kCubic) {
    trajectory.notes.emplace_back(
        "--speed and --interpolation are not applied, as the file defines its own curve");
  }
  auto& yaws = trajectory.orientations.yaw_polynomials;
  if (options.frame == Axes::kNed) {
    trajectory.curve = makeAffineImage(trajectory.curve, enuFromNed());
    for (std::vector<double>& yaw : yaws) {
      for (double& coefficient : yaw) coefficient = -coefficient;
      yaw.front() += M_PI / 2;
    }
  }
  const Interval domain = trajectory.curve->domain();
  const Vector3d start = trajectory.curve->point(domain.lower);
  const Vector3d end = trajectory.curve->point(domain.upper);
  if (options.closed && start != end) {
    const double share = (end - start).norm() / trajectory.curve->arcLengthBound(domain);
    const double arrival = after(domain.upper, domain.width() * std::clamp(share, 1e-6, 1.0));
    trajectory.curve =
        makeJoinedCurve({trajectory.curve, makePolyline({end, start}, {domain.upper, arrival})});
    trajectory.description += ", closed by a straight line";
    ++trajectory.pieces;
    if (!yaws.empty()) {
      // The file does not say how the vehicle turns on the way back.
      trajectory.orientations.parameters.push_back(domain.upper);
      yaws.push_back({NAN});
    }
  }
  describeAxes(options, trajectory);
  return trajectory;
}

}  // namespace fcl_curves::io::detail
