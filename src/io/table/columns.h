#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/units.h"
#include "io/text.h"

// What the columns of a trajectory table hold. Each name is first understood on its own
// (column_names.cpp). Where several columns then claim one meaning, the plainest name wins
// (columns.cpp), and the others count as not read.

namespace fcl_curves::io::detail {

enum class Role {
  kOther,     ///< Not understood, or outranked. A note names it.
  kUnneeded,  ///< Cannot affect the answer, as a velocity or a counter; or skipped with "_".
  kPosition,
  kStart,
  kEnd,
  kCoefficient,  ///< Axis 3 is the yaw.
  kTime,
  kNanoseconds,  ///< The second half of a ROS time stamp.
  kWait,         ///< The time until the next waypoint.
  kDuration,
  kArcLength,
  kId,
  kFrame,       ///< The name of the frame of reference.
  kUnit,        ///< The unit of the row's lengths.
  kAngle,       ///< Roll, pitch and yaw are axes 0, 1 and 2.
  kQuaternion,  ///< x, y, z and w are axes 0 to 3.
  kRotation,    ///< The entries of a rotation matrix, row by row, are axes 0 to 8.
};

/// How surely a name has its role.
enum class Match {
  kPossible,  ///< As "foo_x" for a position, or "lane_id" for a vehicle.
  kLikely,    ///< As "/odom/pose/pose/position/x" or "track_id".
  kPlain,     ///< As "x" or "id".
};

struct Column {
  std::string written;       ///< As the header has it, without a minus or a unit in brackets.
  std::string name;          ///< The same in lower case.
  std::string unit;          ///< Bare; may be empty.
  bool unit_stated = false;  ///< A row of units or --columns gave it, for this column alone.
  double sign = 1;           ///< -1 after a minus.
  Role role = Role::kOther;
  std::size_t axis = 0;
  std::size_t power = 0;  ///< Of a coefficient.
  Match match = Match::kPlain;
  std::string stem;  ///< What the columns of one vector share: the name without its axis.
  Role lost_role = Role::kOther;  ///< What its name says, if it was passed over for that role.

  bool sameMeaning(const Column& other) const {
    return role == other.role && axis == other.axis && power == other.power;
  }
  bool isUnderstood() const { return role != Role::kOther && role != Role::kUnneeded; }
  /// What its unit must measure, if it needs one.
  std::optional<Quantity> quantity() const;
};

using Columns = std::vector<Column>;

/// The stem of columns named north, east and up or down, which say themselves which way they point.
inline constexpr std::string_view kCompassStem = "north-east";

/// The lower-case words of a name, such as "state", "estimate" and "x" for "stateEstimate.x".
std::vector<std::string> wordsOfName(std::string_view name);

/// Understands a header's cell, such as "x", "X [mm]", "x_m", "/odom/pose/position/x" or "x^3".
Column columnNamed(std::string_view cell);

/// The columns of a header line, whatever separates them.
Columns columnsOf(std::string_view header);

/// Whether there are columns for both x and y of one point.
bool namesCoordinates(const Columns& columns);

/// Leaves one position, one clock and one orientation, and makes the others Role::kOther. Refuses
/// two positions that are equally likely.
void chooseAmongRivals(Columns& columns, const Place& place, std::vector<std::string>& notes);

/// How many of the column's unit make a metre, a second or a radian. Refuses an unknown unit.
double unitsPerStandard(const Column& column, const Place& place);

/// Whether a column that is not read might hold heights.
bool mightBeHeight(const Column& column);

}  // namespace fcl_curves::io::detail
