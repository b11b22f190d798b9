#pragma once

#include <string>
#include <string_view>
#include <vector>

// Units of length, time and angle, as headers spell them and as titles mention them.

namespace fcl_curves::io::detail {

enum class Quantity { kLength, kTime, kAngle };

/// The unit alone and in lower case: "mm" for "[mm]" and for "(all in MM)".
std::string bareUnit(std::string_view text);

/// How many of a bare unit make a metre, a second or a radian; 0 if it is not of this quantity.
double unitsPer(Quantity quantity, std::string_view unit);

/// Whether a cell under the header is a unit of length or time, such as "mm" or "[s]".
bool isUnit(std::string_view cell);

struct UnitMention {
  std::string unit;
  /// Whether the line is about the table's values, as "Length Units,Millimeters" is.
  bool about_values = false;
};

/// The units in a title or comment. Those of a single value ("14 mm") or a rate are left out.
std::vector<UnitMention> unitsMentioned(std::string_view line, Quantity quantity);

}  // namespace fcl_curves::io::detail
