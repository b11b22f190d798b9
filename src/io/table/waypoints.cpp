#include "fcl_curves/curves/waypoints.h"

#include <algorithm>
#include <array>
#include <map>

#include "io/table/table.h"
#include "math/require.h"

namespace fcl_curves::io::detail {
namespace {

using fcl_curves::detail::toText;
using Parameter = Trajectory::Parameter;

constexpr std::size_t kMaxVehicles = 100'000;

// The columns of a point. Without one for z, the point lies at z = 0.
class PointColumns {
 public:
  PointColumns(const Table& table, Role role) {
    for (std::size_t axis = 0; axis < 3; ++axis) columns_[axis] = table.find(role, axis);
    if (!columns_[0] || !columns_[1]) table.headerPlace().fail("a column for x or y is missing");
    for (const Column& column : table.columns()) {
      if (!hasZ() && mightBeHeight(column)) {
        table.headerPlace().fail("there is no z, but " + quote(column.name) +
                                 " might be it; call that column z or _ with --columns");
      }
    }
  }

  bool hasZ() const { return columns_[2].has_value(); }

  Eigen::Vector3d read(Table& table) const {
    Eigen::Vector3d point = Eigen::Vector3d::Zero();
    for (int axis = 0; axis < 3; ++axis) {
      if (const auto column = columns_[axis]) point[axis] = table.number(*column);
    }
    return point;
  }

 private:
  std::array<std::optional<std::size_t>, 3> columns_;
};

// One vehicle's rows.
struct Track {
  std::string id;
  std::vector<Eigen::Vector3d> points;
  std::vector<double> times;  // Empty if they are the waypoints' indices.
  double next_time = 0;       // The sum of the waits so far.
};

void addTimed(Track& track, const Eigen::Vector3d& point, double time, const std::string& what,
              const Place& place) {
  if (!track.times.empty() && time <= track.times.back()) {
    if (time < track.times.back()) {
      place.fail(what + " runs backwards, from " + toText(track.times.back()) + " to " +
                 toText(time));
    }
    if (point == track.points.back()) return;  // Loggers repeat rows.
    place.fail(what + " stays at " + toText(time) + " while the position changes");
  }
  track.points.push_back(point);
  track.times.push_back(time);
}

void addAtSpeed(Track& track, const Eigen::Vector3d& point, double speed) {
  double time = 0;
  if (!track.points.empty()) {
    if (point == track.points.back()) return;
    const double last = track.times.back();
    time = std::max(last + (point - track.points.back()).norm() / speed,
                    std::nextafter(last, HUGE_VAL));
  }
  track.points.push_back(point);
  track.times.push_back(time);
}

void addTrack(std::vector<Track>& tracks, std::string id, const Place& place) {
  if (tracks.size() == kMaxVehicles) {
    place.fail("the table has more than the limit of " + counted(kMaxVehicles, "path"));
  }
  tracks.push_back({std::move(id), {}, {}});
}

// Each row is a line of its own.
std::vector<Track> readStartsAndEnds(Table& table, const PointColumns& start,
                                     const TrajectoryOptions& options) {
  const PointColumns end(table, Role::kEnd);
  if (start.hasZ() != end.hasZ())
    table.headerPlace().fail("only one of the start and the end has a z");
  std::vector<Track> tracks;
  while (table.next()) {
    addTrack(tracks, "line " + std::to_string(table.place().line), table.place());
    for (const Eigen::Vector3d& point : {start.read(table), end.read(table)}) {
      options.speed ? addAtSpeed(tracks.back(), point, *options.speed)
                    : tracks.back().points.push_back(point);
    }
  }
  return tracks;
}

std::vector<Track> readTracks(Table& table, const PointColumns& position,
                              const TrajectoryOptions& options) {
  const auto id = table.find(Role::kId);
  const auto time = table.find(Role::kTime);
  const auto wait = table.find(Role::kWait);
  const auto arc_length = table.find(Role::kArcLength);
  if (time && wait)
    table.headerPlace().fail(
        "times and waits are ambiguous together; put a _ for one in --columns");
  const std::string time_name = "time";
  const std::string arc_length_name = "the arc length";
  std::vector<Track> tracks;
  std::map<std::string, std::size_t> by_id;
  std::size_t rows = 0;
  for (; table.next(); ++rows) {
    const std::string label = id ? table.label(*id) : "";
    if (id && label.empty()) table.place().fail("the vehicle's id is missing");
    const auto [entry, is_new] = by_id.try_emplace(label, tracks.size());
    if (is_new) addTrack(tracks, label, table.place());
    Track& track = tracks[entry->second];
    const Eigen::Vector3d point = position.read(table);
    if (time) {
      addTimed(track, point, table.number(*time), time_name, table.place());
    } else if (wait) {
      addTimed(track, point, track.next_time, time_name, table.place());
      if (table.number(*wait) < 0) table.place().fail("the wait is negative");
      track.next_time += table.number(*wait);
    } else if (options.speed) {
      addAtSpeed(track, point, *options.speed);
    } else if (arc_length) {
      addTimed(track, point, table.number(*arc_length), arc_length_name, table.place());
    } else {
      track.points.push_back(point);
    }
  }
  // Taking row numbers for vehicles would leave the lines between the rows unchecked.
  if (rows > 1 && tracks.size() == rows) {
    table.headerPlace().fail(
        "every row has an id of its own, which may number waypoints or vehicles; "
        "for waypoints put a _ for it in --columns, and for vehicles give one of them a second "
        "row");
  }
  return tracks;
}

}  // namespace

std::vector<Trajectory> readWaypoints(Table& table, const TrajectoryOptions& options) {
  const bool starts_and_ends = !table.find(Role::kPosition);
  const PointColumns position(table, starts_and_ends ? Role::kStart : Role::kPosition);
  const std::vector<Track> tracks = starts_and_ends ? readStartsAndEnds(table, position, options)
                                                    : readTracks(table, position, options);
  const bool has_times = !starts_and_ends && (table.find(Role::kTime) || table.find(Role::kWait));
  Parameter parameter = Parameter::kWaypoint;
  if (table.find(Role::kArcLength)) parameter = Parameter::kArcLength;
  if (starts_and_ends) parameter = Parameter::kFraction;
  if (has_times || options.speed) parameter = Parameter::kTime;

  const bool cubic = options.interpolation == Interpolation::kCubic;
  std::string how = cubic ? " joined by a natural cubic spline" : " joined by straight lines";
  if (!position.hasZ()) how += " at z = 0";
  if (options.speed && !has_times) how += " at speed " + toText(*options.speed);
  how += " (" + table.describeColumns() + ")";

  std::vector<Trajectory> trajectories;
  trajectories.reserve(tracks.size());
  for (const Track& track : tracks) {
    trajectories.push_back({track.id,
                            cubic ? makeCubicSpline(track.points, track.times)
                                  : makePolyline(track.points, track.times),
                            parameter, std::max<std::size_t>(track.points.size() - 1, 1),
                            counted(track.points.size(), "waypoint") + how});
  }
  return trajectories;
}

}  // namespace fcl_curves::io::detail
