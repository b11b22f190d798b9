#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "fcl_curves/io/trajectory.h"
#include "io/cells.h"
#include "io/table/columns.h"
#include "io/text.h"

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxRows = 10'000'000;

/// A table of numbers as people and spreadsheets save it, read row by row. It finds the separator
/// and the header, and passes over titles, comments and blank rows. Errors are ReadErrors.
class Table {
 public:
  /// Keeps references to `text` and `file`.
  Table(std::string_view text, const std::string& file, const TrajectoryOptions& options);

  const Columns& columns() const { return columns_; }
  /// Where the columns' meaning came from and which are read, for a person.
  std::string describeColumns() const;
  /// The column with this meaning, if any. Refuses two.
  std::optional<std::size_t> find(Role role, std::size_t axis = 0, std::size_t power = 0) const;
  /// The header's line, or the first row's if there is none.
  const Place& headerPlace() const { return header_place_; }

  /// Moves to the next selected row. Refuses one of the wrong length, and a table with none.
  bool next();
  const Place& place() const { return lines_.place(); }
  /// In metres or seconds.
  double number(std::size_t column);
  /// The cell's text, with a number spelled in one way only.
  std::string label(std::size_t column) const;

 private:
  /// A line above the first row.
  struct Heading {
    std::string_view text;
    Place place;
    bool comment;
  };

  void readHeadings(std::vector<Heading>& headings);
  void adoptHeader(const std::vector<Heading>& headings);
  void adoptGivenColumns(const std::string& given);
  void refuseUnknownHeadings(const std::vector<Heading>& headings, bool columns_given) const;
  void guessColumns();
  void allowForAlignment();
  void select(const TrajectoryOptions& options);
  bool nextLine();

  Lines lines_;
  Place header_place_;
  char separator_ = ',';  // ' ' stands for any run of white space.
  Columns columns_;
  std::string origin_;
  std::vector<double> units_;  // Per metre or second; 0 until the column is first read.
  std::vector<std::pair<std::size_t, std::string>> selection_;
  Cells cells_;
  bool at_first_row_ = true;
  bool expects_quaternion_ = false;
  std::size_t rows_ = 0;
  bool has_point_ = false;
  bool has_comma_ = false;
  bool mark_in_doubt_ = false;  // Some number's point or comma may not be a decimal one.
};

/// The readers of the two kinds of table.
std::vector<Trajectory> readWaypoints(Table& table, const TrajectoryOptions& options);
Trajectory readPolynomials(Table& table);

}  // namespace fcl_curves::io::detail
