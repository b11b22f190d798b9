#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/text.h"

// What the columns of a trajectory table are called, and what they hold.

namespace fcl_curves::io::detail {

enum class Role {
  kOther,  ///< Not read.
  kPosition,
  kStart,
  kEnd,
  kCoefficient,
  kTime,
  kWait,  ///< The time until the next waypoint.
  kDuration,
  kArcLength,
  kId,
};

struct Column {
  std::string name;  ///< In lower case, without the unit.
  std::string unit;  ///< As the header has it; may be empty.
  Role role = Role::kOther;
  std::size_t axis = 0;   ///< Of a position, start, end or coefficient.
  std::size_t power = 0;  ///< Of a coefficient.

  bool sameMeaning(const Column& other) const {
    return role == other.role && axis == other.axis && power == other.power;
  }
};

using Columns = std::vector<Column>;

/// Understands a header's cell, such as "x", "X [mm]", "x_m", "pose.position.x" or "x^3".
Column columnNamed(std::string_view cell);

/// Whether there are columns for both x and y.
bool namesCoordinates(const Columns& columns);

/// Whether a cell under the header is a unit of length or time, such as "mm" or "[s]".
bool isUnit(std::string_view cell);

/// How many of the column's unit make a metre or a second. Refuses a unit that it does not know.
double unitsPerStandard(const Column& column, const Place& place);

/// Whether a column that is not read might hold heights.
bool mightBeHeight(const Column& column);

}  // namespace fcl_curves::io::detail
