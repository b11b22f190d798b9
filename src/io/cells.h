#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "io/text.h"

// One line of a table.

namespace fcl_curves::io::detail {

using Cells = std::vector<std::string_view>;

inline constexpr std::size_t kMaxColumns = 1000;

/// The separator that a line uses: ';', ',', '\t', or ' ' for any run of white space.
char separatorOf(std::string_view line);

/// Splits a line into trimmed cells without their quotes. It stops after kMaxColumns + 1.
void splitCells(std::string_view line, char separator, Cells& cells);
Cells splitCells(std::string_view line, char separator);

/// The number of cells up to the last one that is not empty.
std::size_t widthOf(const Cells& cells);

/// A number with a decimal point or a decimal comma.
std::optional<double> parseCell(std::string_view cell);
/// The same, and finite, or else the error of Place::number.
double cellNumber(std::string_view cell, std::string_view what, const Place& place);
std::size_t countNumbers(const Cells& cells);

/// The text of a comment line, or nothing for any other line.
std::optional<std::string_view> commentOf(std::string_view line);

/// Without a comment at its end.
std::string_view withoutComment(std::string_view line);

}  // namespace fcl_curves::io::detail
