#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "fcl_curves/io/trajectory.h"
#include "io/cells.h"
#include "io/table/header.h"
#include "io/text.h"

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxRows = 10'000'000;

/// A table of numbers as people and spreadsheets save it, read row by row. It finds the separator
/// and the header, passes over comments and blank rows, and remembers which columns have been read,
/// so that notes() can name the others. Errors are ReadErrors.
class Table {
 public:
  /// Keeps references to `text` and `file`.
  Table(std::string_view text, const std::string& file, const TrajectoryOptions& options);

  const TableHeader& header() const { return header_; }
  const Columns& columns() const { return header_.columns; }
  /// Where the columns' meaning came from and which have been read, for a person.
  std::string describeColumns() const;
  /// The column with this meaning, if any. Refuses two.
  std::optional<std::size_t> find(Role role, std::size_t axis = 0, std::size_t power = 0) const;
  /// The header's line, or the first row's if there is none.
  const Place& headerPlace() const { return header_.place; }

  /// Moves to the next selected row. Refuses one of the wrong length, and a table with none.
  bool next();
  const Place& place() const { return lines_.place(); }
  /// In metres, seconds or radians, and negated if the column's name says so.
  double number(std::size_t column);
  /// As number(), but NaN for what is not one.
  double numberOrNan(std::size_t column);
  /// The cell's text. Looking at it does not count as reading the column.
  std::string_view cell(std::size_t column) const { return cells_[column]; }
  /// The same, with a number spelled in one way only.
  std::string label(std::size_t column) const;
  void markRead(std::size_t column) { read_[column] = true; }

  /// What was assumed about the columns, and the names of those that might matter and are not read.
  std::vector<std::string> notes() const;

 private:
  std::vector<Heading> readHeadings(const std::string& given_columns);
  void allowForAlignment();
  void select(const TrajectoryOptions& options);
  bool nextLine();

  Lines lines_;
  char separator_ = ',';  // ' ' stands for any run of white space.
  TableHeader header_;
  std::vector<double> units_;  // Per metre, second or radian; 0 until the column is first read.
  std::vector<bool> read_;
  std::vector<std::pair<std::size_t, std::string>> selection_;
  Cells cells_;
  bool at_first_row_ = true;
  std::size_t rows_ = 0;
  bool has_point_ = false;
  bool has_comma_ = false;
  bool mark_in_doubt_ = false;  // Some number's point or comma may not be a decimal one.
  // The kinds of number among the millimetres, where "2,000" is more likely two thousand than two.
  struct {
    std::string_view grouped;
    bool whole = false;
    bool decimal = false;
  } millimetres_;
};

/// The readers of the two kinds of table.
std::vector<Trajectory> readWaypoints(Table& table, const TrajectoryOptions& options);
Trajectory readPolynomials(Table& table, const TrajectoryOptions& options);

}  // namespace fcl_curves::io::detail
