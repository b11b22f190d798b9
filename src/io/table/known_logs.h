#pragma once

#include <string>
#include <vector>

#include "io/table/header.h"

// What is known about the logs of common tools, which do not say it themselves: the unit of their
// time stamps, and which way their z points. A log is recognised by its column names.

namespace fcl_curves::io::detail {

/// The unit of a time column that names none.
struct StampUnit {
  double per_second = 1;
  std::string note;  ///< Empty if seconds are not in doubt.
};

/// Judges by the tool that wrote the table, or else by the size of a date since 1970.
StampUnit stampUnit(const TableHeader& header, const Column& column,
                    const std::vector<double>& stamps);

/// Why the table is known to be z-down, such as "PX4 writes its logs"; or empty.
std::string whyZDown(const TableHeader& header);

}  // namespace fcl_curves::io::detail
