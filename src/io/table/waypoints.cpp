// Reads a table of waypoints: first all rows, since the unit of the times and the meaning of an id
// column show only in all of them, and then one track for each vehicle.

#include <algorithm>
#include <array>
#include <cmath>

#include "io/table/doubts.h"
#include "io/table/known_logs.h"
#include "io/table/table.h"
#include "io/table/vehicles.h"
#include "io/track.h"
#include "math/require.h"

namespace fcl_curves::io::detail {
namespace {

using fcl_curves::detail::toText;
using Parameter = Trajectory::Parameter;

// The columns of a point. Without one for z, the point lies at z = 0.
class PointColumns {
 public:
  PointColumns(const Table& table, Role role) : unit_(table.find(Role::kUnit)) {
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

  bool isEmpty(const Table& table) const {
    return std::all_of(columns_.begin(), columns_.end(),
                       [&](const auto& column) { return !column || table.cell(*column).empty(); });
  }

  Eigen::Vector3d read(Table& table) const {
    const double units = unit_ ? unitsPer(Quantity::kLength, bareUnit(table.cell(*unit_))) : 0;
    if (units > 0) table.markRead(*unit_);
    Eigen::Vector3d point = Eigen::Vector3d::Zero();
    for (int axis = 0; axis < 3; ++axis) {
      const auto column = columns_[axis];
      if (!column) continue;
      point[axis] = table.number(*column);
      if (units > 0 && table.columns()[*column].unit.empty()) point[axis] /= units;
    }
    return point;
  }

 private:
  std::array<std::optional<std::size_t>, 3> columns_;
  std::optional<std::size_t> unit_;
};

class OrientationColumns {
 public:
  explicit OrientationColumns(const Table& table) {
    for (std::size_t i = 0; i < angles_.size(); ++i) angles_[i] = table.find(Role::kAngle, i);
    for (std::size_t i = 0; i < quaternion_.size(); ++i)
      quaternion_[i] = table.find(Role::kQuaternion, i);
    for (std::size_t i = 0; i < matrix_.size(); ++i) matrix_[i] = table.find(Role::kRotation, i);
    has_matrix_ = std::find(matrix_.begin(), matrix_.end(), std::nullopt) == matrix_.end();
  }

  // Columns that tilt the vehicle, but make no whole orientation.
  std::string incomplete(const Table& table) const {
    const auto has_any = [](const auto& columns) {
      return std::any_of(columns.begin(), columns.end(),
                         [](const auto& column) { return column.has_value(); });
    };
    if (quaternion_[3] || has_matrix_) return "";
    for (const Column& column : table.columns()) {
      if (column.lost_role == Role::kQuaternion)
        return "a part of a quaternion, " + quote(column.name);
    }
    if (has_any(matrix_)) return "a part of a rotation matrix";
    return !angles_[2] && has_any(angles_) ? "a roll or pitch without a yaw" : "";
  }

  void read(Table& table, Track& track) const {
    const auto value = [&](const auto& column) { return column ? table.numberOrNan(*column) : 0; };
    // Without a header, only a proper rotation shows that the table is TUM's or KITTI's.
    const bool guessed = table.header().source == TableHeader::Source::kWidth;
    if (angles_[2]) track.yaws.push_back(value(angles_[2]));
    if (quaternion_[3]) {
      track.quaternions.emplace_back(value(quaternion_[3]), value(quaternion_[0]),
                                     value(quaternion_[1]), value(quaternion_[2]));
      if (guessed && !(std::abs(track.quaternions.back().norm() - 1) <= 0.02)) {
        table.place().fail(
            "8 numbers that do not end in a unit quaternion are ambiguous; say what they are with "
            "--columns or --format tum");
      }
    } else if (has_matrix_) {
      Eigen::Matrix3d matrix;
      for (int i = 0; i < 9; ++i) matrix(i / 3, i % 3) = value(matrix_[i]);
      const bool proper = matrix.isUnitary(0.02) && matrix.determinant() > 0;
      if (guessed && !proper) {
        table.place().fail(
            "12 numbers that are not a rotation and a translation are ambiguous; say what they are "
            "with --columns or --format kitti");
      }
      track.quaternions.push_back(proper ? Eigen::Quaterniond(matrix)
                                         : Eigen::Quaterniond(NAN, NAN, NAN, NAN));
    } else if (angles_[2] && (angles_[0] || angles_[1])) {
      track.quaternions.push_back(Eigen::AngleAxisd(value(angles_[2]), Eigen::Vector3d::UnitZ()) *
                                  Eigen::AngleAxisd(value(angles_[1]), Eigen::Vector3d::UnitY()) *
                                  Eigen::AngleAxisd(value(angles_[0]), Eigen::Vector3d::UnitX()));
    }
  }

 private:
  std::array<std::optional<std::size_t>, 3> angles_;
  std::array<std::optional<std::size_t>, 4> quaternion_;
  std::array<std::optional<std::size_t>, 9> matrix_;
  bool has_matrix_ = false;
};

// Each row is a line of its own.
std::vector<Track> readStartsAndEnds(Table& table, const PointColumns& start) {
  const PointColumns end(table, Role::kEnd);
  if (start.hasZ() != end.hasZ())
    table.headerPlace().fail("only one of the start and the end has a z");
  std::vector<Track> tracks;
  while (table.next()) {
    if (tracks.size() == kMaxVehicles)
      table.place().fail("the table has more than the limit of " + counted(kMaxVehicles, "path"));
    Track& track = tracks.emplace_back();
    track.id = "line " + std::to_string(table.place().line);
    track.parameter = Parameter::kFraction;
    track.points = {start.read(table), end.read(table)};
  }
  return tracks;
}

class TrackReader {
 public:
  TrackReader(Table& table, const PointColumns& position, const TrajectoryOptions& options)
      : table_(table),
        position_(position),
        orientation_(table),
        labels_(table),
        time_(table.find(Role::kTime)),
        nanoseconds_(table.find(Role::kNanoseconds)),
        wait_(table.find(Role::kWait)),
        frame_(table.find(Role::kFrame)) {
    if (time_ && wait_) {
      table.headerPlace().fail(
          "times and waits are ambiguous together; put a _ for one in --columns");
    }
    if (!time_ && !wait_ && !options.speed) arc_length_ = table.find(Role::kArcLength);
  }

  std::vector<Track> read(std::vector<std::string>& notes) && {
    std::size_t empty = 0;
    while (table_.next()) {
      // A table of several topics has a row for each message of any of them.
      if (position_.isEmpty(table_)) {
        ++empty;
      } else {
        readRow();
      }
    }
    if (lines_.empty()) table_.headerPlace().fail("no row has a position");
    if (empty > 0) notes.push_back("left out: " + counted(empty, "row") + " without a position");
    if (time_) {
      const StampUnit unit = stampUnit(table_.header(), table_.columns()[*time_], all_.parameters);
      for (double& time : all_.parameters) time /= unit.per_second;
      if (!unit.note.empty()) notes.push_back(unit.note);
    }
    const bool bare = table_.header().source == TableHeader::Source::kWidth;
    if (bare && table_.columns().size() == 3 && zFollowsHeading(all_.points)) {
      table_.headerPlace().fail(
          "the third number follows the direction of travel, so it may be a heading or a height; "
          "say which with --columns x,y,yaw or --columns x,y,z");
    }
    if (isRacingLine() && yawsCountFromY(all_.points, all_.yaws)) {
      for (double& yaw : all_.yaws) yaw += M_PI / 2;
      notes.emplace_back("the racing line's heading is counted from the y axis, and is read so");
    }
    std::vector<Track> tracks;
    const std::vector<double> untimed;
    for (const VehicleRows& vehicle :
         labels_.vehicles(all_.points, wait_ ? untimed : all_.parameters))
      tracks.push_back(trackOf(vehicle));
    return tracks;
  }

 private:
  // Such a file has a curvature, so its vehicle does not move sideways.
  bool isRacingLine() const {
    return std::any_of(table_.columns().begin(), table_.columns().end(),
                       [](const Column& column) { return startsWith(column.name, "kappa"); });
  }

  void readRow() {
    // A clock that only its name suggested may hold dates in words.
    if (lines_.empty() && time_ && table_.columns()[*time_].match != Match::kPlain &&
        !parseCell(table_.cell(*time_))) {
      time_.reset();
    }
    lines_.push_back(table_.place().line);
    labels_.addRow();
    all_.points.push_back(position_.read(table_));
    orientation_.read(table_, all_);
    if (const auto column = time_ ? time_ : wait_ ? wait_ : arc_length_)
      all_.parameters.push_back(table_.number(*column));
    if (wait_ && all_.parameters.back() < 0) table_.place().fail("the wait is negative");
    if (time_ && nanoseconds_) {
      // A second or more is the whole stamp again.
      const double fraction = table_.number(*nanoseconds_);
      all_.parameters.back() = fraction + (fraction < 1 ? all_.parameters.back() : 0);
    }
    if (frame_) readFrame(*frame_);
  }

  void readFrame(std::size_t column) {
    table_.markRead(column);
    std::string_view frame = table_.cell(column);
    if (startsWith(frame, "/")) frame.remove_prefix(1);
    if (frame.empty() || frame == all_.frame_id) return;
    // A camera's frames have numbers, or names such as "0001.png".
    const bool numbered = frame.find_first_of("0123456789") != std::string_view::npos;
    if (parseCell(frame) ||
        (numbered && table_.columns()[column].name.find("id") == std::string::npos))
      return;
    if (!all_.frame_id.empty()) {
      table_.place().fail("the row is in the frame " + quote(frame) + " and an earlier one in " +
                          quote(all_.frame_id) + "; keep one with --select " +
                          table_.columns()[column].name + "=NAME");
    }
    all_.frame_id = frame;
  }

  Track trackOf(const VehicleRows& vehicle) const {
    Track track;
    track.id = vehicle.id;
    track.frame_id = all_.frame_id;
    track.parameter = time_ || wait_ ? Parameter::kTime
                      : arc_length_  ? Parameter::kArcLength
                                     : Parameter::kWaypoint;
    for (const std::size_t row : vehicle.rows) track.addWaypointOf(all_, row);
    std::vector<double>& times = track.parameters;
    if (wait_) {
      track.last_wait = times.back();
      double sum = 0;
      for (double& time : times) sum += std::exchange(time, sum);
    }
    const auto refuse = [&](std::size_t i, const std::string& cause) {
      const char* advice = "; if a column tells vehicles apart, name it with --columns id=NAME";
      throw ReadError(
          *table_.place().file, lines_[vehicle.rows[i]],
          (arc_length_ ? "the arc length" : "time") + cause + (track.id.empty() ? advice : ""));
    };
    if (const auto back = std::is_sorted_until(times.begin(), times.end()); back != times.end())
      refuse(back - times.begin(),
             " runs backwards, from " + toText(back[-1]) + " to " + toText(*back));
    if (const auto jump = firstJumpAtOneTime(track.points, times))
      refuse(*jump, " stays at " + toText(times[*jump]) + " while the position jumps");
    return track;
  }

  Table& table_;
  const PointColumns& position_;
  OrientationColumns orientation_;
  VehicleLabels labels_;
  std::optional<std::size_t> time_;
  std::optional<std::size_t> nanoseconds_;
  std::optional<std::size_t> wait_;
  std::optional<std::size_t> arc_length_;
  std::optional<std::size_t> frame_;
  Track all_;                       // Every row that has a position. Waits stand for its times.
  std::vector<std::size_t> lines_;  // Of those rows.
};

// Says where z points down or forwards, unless the user has seen to it.
void noteAxes(const Table& table, std::size_t z_column, std::vector<std::string>& notes) {
  const Column& z = table.columns()[z_column];
  if (z.sign < 0 || z.stem == kCompassStem) return;
  if (const std::string why = whyZDown(table.header()); !why.empty())
    notes.push_back(zDownNote(why));
  if (table.header().source == TableHeader::Source::kWidth && table.find(Role::kRotation)) {
    notes.emplace_back(
        "KITTI poses are checked as written; if they are a camera's, with y down and z forwards, "
        "--columns _,_,_,-y,_,_,_,-z,_,_,_,x turns z up");
  }
}

}  // namespace

std::vector<Trajectory> readWaypoints(Table& table, const TrajectoryOptions& options) {
  const auto x = table.find(Role::kPosition);
  const PointColumns position(table, x ? Role::kPosition : Role::kStart);
  std::vector<std::string> own_notes;
  std::vector<Track> tracks = x ? TrackReader(table, position, options).read(own_notes)
                                : readStartsAndEnds(table, position);
  if (const auto z = table.find(Role::kPosition, 2); z && !options.frame)
    noteAxes(table, *z, own_notes);
  TrajectoryOptions remaining = options;
  if (x && table.columns()[*x].stem == kCompassStem) {
    remaining.frame = Axes::kEnu;
    own_notes.emplace_back("the columns name their directions, so x is east, y north and z up");
  }
  const std::string details =
      std::string(position.hasZ() ? "" : " at z = 0") + " (" + table.describeColumns() + ")";
  std::vector<Trajectory> trajectories;
  trajectories.reserve(tracks.size());
  for (Track& track : tracks) {
    trajectories.push_back(joinWaypoints(std::move(track), remaining));
    trajectories.back().description += details;
    trajectories.back().orientations.unread = OrientationColumns(table).incomplete(table);
  }
  std::vector<std::string>& notes = trajectories.front().notes;
  const std::vector<std::string> column_notes = table.notes();
  notes.insert(notes.begin(), column_notes.begin(), column_notes.end());
  notes.insert(notes.begin(), own_notes.begin(), own_notes.end());
  return trajectories;
}

}  // namespace fcl_curves::io::detail
