#include "io/table/table.h"

#include <algorithm>
#include <cmath>

#include "math/require.h"

namespace fcl_curves::io::detail {
namespace {

constexpr std::size_t kMaxHeadings = 10'000;
constexpr std::size_t kTumWidth = 8;
constexpr std::size_t kCrazyswarmWidth = 33;

Columns columnsOf(std::string_view header) {
  // As in "# columns: t x y z".
  if (const auto colon = header.rfind(':'); colon != std::string_view::npos) {
    const std::string_view label = header.substr(0, colon);
    if (label.find_first_of(",;\t") == std::string_view::npos) header.remove_prefix(colon + 1);
  }
  const Cells cells = splitCells(header, separatorOf(header));
  Columns columns;
  for (std::size_t i = 0; i < widthOf(cells); ++i) {
    // A spreadsheet takes a commented header's mark for a part of a name, and quotes or moves it.
    columns.push_back(columnNamed(commentOf(cells[i]).value_or(cells[i])));
  }
  return columns;
}

bool isRead(const Column& column) { return column.role != Role::kOther; }

bool holdsUnits(const Cells& cells) {
  const std::size_t units = std::count_if(cells.begin(), cells.end(), isUnit);
  const std::size_t blanks = std::count(cells.begin(), cells.end(), "");
  return units >= 2 || (units == 1 && blanks > 0 && blanks + 1 == cells.size());
}

// Whether the number's mark could be one for thousands, as in -12.345 but not in 0.345 or 1.2e3.
bool mayGroupThousands(std::string_view number, std::size_t mark) {
  const std::size_t first = number.find_first_of("0123456789");
  return first < mark && mark - first <= 3 && number[first] != '0' && number.size() == mark + 4 &&
         number.find_first_of("eE") == std::string_view::npos;
}

std::string labelOf(std::string_view cell) {
  // Past 2^53, two ids could round to one number.
  const std::optional<double> number = parseCell(cell);
  if (!number || !(std::abs(*number) < 0x1p53)) return std::string(cell);
  const bool whole = *number == std::floor(*number);
  return whole ? std::to_string(static_cast<long long>(*number))
               : fcl_curves::detail::toText(*number);
}

}  // namespace

Table::Table(std::string_view text, const std::string& file, const TrajectoryOptions& options)
    : lines_(text, file) {
  std::vector<Heading> headings;
  readHeadings(headings);
  header_place_ = place();
  adoptHeader(headings);
  if (columns_.empty()) refuseUnknownHeadings(headings, !options.columns.empty());
  if (!options.columns.empty()) adoptGivenColumns(options.columns);
  if (columns_.empty()) guessColumns();
  if (separator_ == '\t') allowForAlignment();
  units_.resize(columns_.size());
  select(options);
}

// Tabs may line columns up, instead of each ending one. Then the empty cells are none.
void Table::allowForAlignment() {
  Columns named{columns_.front()};
  std::copy_if(columns_.begin() + 1, columns_.end(), std::back_inserter(named),
               [](const Column& column) { return !column.name.empty(); });
  const Cells words = splitCells(withoutComment(lines_.raw()), ' ');
  const auto filled =
      std::count_if(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); });
  const bool has_gaps = named.size() < columns_.size() || words.size() < widthOf(cells_);
  if (has_gaps && words.size() == named.size() &&
      words.size() == static_cast<std::size_t>(filled)) {
    columns_ = std::move(named);
    separator_ = ' ';
  }
}

// Leaves the first row in cells_.
void Table::readHeadings(std::vector<Heading>& headings) {
  std::optional<char> header_separator;
  while (lines_.next()) {
    if (lines_.text().find_first_not_of(",;\t \"") == std::string_view::npos) continue;
    const std::optional<std::string_view> comment = commentOf(lines_.text());
    const std::string_view line = comment.value_or(withoutComment(lines_.raw()));
    if (!comment) {
      const bool as_header = header_separator.value_or(' ') != ' ' &&
                             line.find(*header_separator) != std::string_view::npos;
      separator_ = as_header ? *header_separator : separatorOf(line);
      splitCells(line, separator_, cells_);
      if (cells_.size() > kMaxColumns) {
        place().fail("the line has more than the limit of " + counted(kMaxColumns, "column"));
      }
      const std::size_t numbers = countNumbers(cells_);
      const std::size_t words =
          std::count_if(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); }) -
          numbers;
      if (numbers > 0 && (header_separator || numbers >= 2 * words)) return;
      if (namesCoordinates(columnsOf(line))) header_separator = separator_;
    }
    if (headings.size() == kMaxHeadings) {
      place().fail("no row of numbers within the limit of " + counted(kMaxHeadings, "line"));
    }
    headings.push_back({line, place(), comment.has_value()});
  }
  place().fail("not a trajectory: the file has no rows of numbers");
}

void Table::adoptHeader(const std::vector<Heading>& headings) {
  // A header comes before a comment that looks like one, and the last of either kind counts.
  for (const bool comment : {false, true}) {
    for (auto heading = headings.rbegin(); heading != headings.rend(); ++heading) {
      if (heading->comment != comment) continue;
      Columns columns = columnsOf(heading->text);
      if (!namesCoordinates(columns)) continue;
      // Prose may mention x and y too.
      if (comment && separatorOf(heading->text) == ' ' && columns.size() != widthOf(cells_) &&
          !std::all_of(columns.begin(), columns.end(), isRead)) {
        continue;
      }
      columns_ = std::move(columns);
      header_place_ = heading->place;
      origin_ = "columns";
      for (auto below = heading.base(); below != headings.end(); ++below) {
        const Cells cells = splitCells(below->text, separatorOf(below->text));
        if (widthOf(cells) <= columns_.size() && holdsUnits(cells)) {
          if (separatorOf(below->text) == ' ' && cells.size() != columns_.size()) {
            below->place.fail("the units do not line up with the columns");
          }
          for (std::size_t i = 0; i < widthOf(cells); ++i) {
            if (!cells[i].empty()) columns_[i].unit = cells[i];
          }
        } else if (!below->comment && (!comment || cells.size() >= columns_.size()) &&
                   below->text.find_first_not_of("-=,;\t ") != std::string_view::npos) {
          below->place.fail("expected a row of numbers, but found " + quote(below->text));
        }
      }
      return;
    }
  }
}

// Without a header, neither a broken first row nor a header of other names may pass as a title.
void Table::refuseUnknownHeadings(const std::vector<Heading>& headings, bool columns_given) const {
  for (const Heading& heading : headings) {
    const Cells cells = splitCells(heading.text, separator_);
    if (cells.empty()) continue;
    const std::size_t numbers = countNumbers(cells);
    const bool as_wide = widthOf(cells) == widthOf(cells_);
    if (!heading.comment && numbers > 0 && (as_wide || parseCell(cells.front()))) {
      heading.place.fail(
          quote(heading.text) +
          " is neither a row of numbers nor a header; mend it, or make it a comment with '#'");
    }
    const bool prose = heading.comment && separator_ == ' ' && !isRead(columnNamed(cells.front()));
    if (as_wide && numbers == 0 && !prose && !columns_given) {
      heading.place.fail("the header " + quote(heading.text) +
                         " does not name x and y; say what the columns are with --columns, such as "
                         "--columns t,x,y,z");
    }
  }
}

void Table::adoptGivenColumns(const std::string& given) {
  Columns columns = columnsOf(given);
  if (!namesCoordinates(columns))
    header_place_.fail("--columns " + quote(given) + " does not name x and y");
  if (!columns_.empty() && columns_.size() != columns.size()) return;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (isRead(columns[i]) && isRead(columns_[i]) && !columns[i].sameMeaning(columns_[i])) {
      header_place_.fail("the header calls column " + std::to_string(i + 1) + " " +
                         quote(columns_[i].name) + ", but --columns or --format calls it " +
                         quote(columns[i].name));
    }
    if (columns[i].unit.empty()) columns[i].unit = columns_[i].unit;
  }
  columns_ = std::move(columns);
  origin_ = "given columns";
}

void Table::guessColumns() {
  const std::size_t width =
      separator_ == '\t' ? splitCells(withoutComment(lines_.raw()), ' ').size() : widthOf(cells_);
  origin_ = "no header, so columns";
  if (width == 2 || width == 3) {
    columns_ = columnsOf(width == 2 ? "x,y" : "x,y,z");
  } else if (width == kTumWidth) {
    columns_ = columnsOf("t,x,y,z,qx,qy,qz,qw");
    origin_ = "TUM poses, so columns";
    expects_quaternion_ = true;
  } else if (width == kCrazyswarmWidth) {
    std::string header = "duration";
    for (const char* axis : {",x^", ",y^", ",z^", ",yaw^"}) {
      for (int power = 0; power < 8; ++power) header += axis + std::to_string(power);
    }
    columns_ = columnsOf(header);
  } else if (width == 1) {
    place().fail("the row has one number, but a waypoint needs x and y");
  } else {
    const char* advice =
        width == 4   ? "--columns t,x,y,z or --columns x,y,z,t or --columns x,y,z,yaw"
        : width == 5 ? "--columns t,x,y,z,yaw or --columns id,x,y,z,t or --format rotors"
                     : "--columns, such as t,x,y,z and a _ for each other column, or with --format";
    place().fail(std::to_string(width) +
                 " numbers with no header are ambiguous; say what they are with " + advice);
  }
}

void Table::select(const TrajectoryOptions& options) {
  for (const auto& [name, value] : options.select) {
    const std::string wanted = columnNamed(name).name;
    const auto column = std::find_if(columns_.begin(), columns_.end(),
                                     [&](const Column& c) { return c.name == wanted; });
    if (column == columns_.end())
      header_place_.fail("there is no column " + quote(name) + " for --select");
    selection_.emplace_back(column - columns_.begin(), labelOf(trim(value)));
  }
}

std::string Table::describeColumns() const {
  std::string text = origin_;
  for (const Column& column : columns_) {
    if (!isRead(column)) continue;
    const bool has_unit =
        !column.unit.empty() && column.name.find(column.unit, 1) == std::string::npos;
    text += " " + column.name + (has_unit ? "[" + column.unit + "]" : "");
  }
  const auto unread = columns_.size() - std::count_if(columns_.begin(), columns_.end(), isRead);
  return text + (unread > 0 ? ", " + std::to_string(unread) + " more not read" : "");
}

std::optional<std::size_t> Table::find(Role role, std::size_t axis, std::size_t power) const {
  const Column wanted{"", "", role, axis, power};
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (!columns_[i].sameMeaning(wanted)) continue;
    if (found) {
      header_place_.fail("the columns " + quote(columns_[*found].name) + " and " +
                         quote(columns_[i].name) +
                         " mean the same; put a _ for one of them in --columns");
    }
    found = i;
  }
  return found;
}

bool Table::nextLine() {
  while (std::exchange(at_first_row_, false) || lines_.next()) {
    if (commentOf(lines_.text())) continue;
    splitCells(withoutComment(lines_.raw()), separator_, cells_);
    if (widthOf(cells_) > 0) return true;
  }
  return false;
}

bool Table::next() {
  while (nextLine()) {
    if (cells_.size() < columns_.size() || widthOf(cells_) > columns_.size()) {
      place().fail("the row has " + counted(widthOf(cells_), "value") + ", but the table has " +
                   counted(columns_.size(), "column"));
    }
    if (expects_quaternion_) {
      double norm = 0;
      for (std::size_t i = kTumWidth - 4; i < kTumWidth; ++i) norm = std::hypot(norm, number(i));
      if (std::abs(norm - 1) > 0.02) {
        place().fail(
            "8 numbers that do not end in a unit quaternion are ambiguous; say what they are with "
            "--columns or --format tum");
      }
    }
    if (!std::all_of(selection_.begin(), selection_.end(),
                     [&](const auto& wanted) { return label(wanted.first) == wanted.second; })) {
      continue;
    }
    if (++rows_ > kMaxRows)
      place().fail("the table has more than the limit of " + counted(kMaxRows, "row"));
    return true;
  }
  if (rows_ == 0) throw ReadError(*place().file, 0, "no row has the values of --select");
  return false;
}

double Table::number(std::size_t column) {
  const std::string_view cell = cells_[column];
  std::optional<double> value = parseCell(cell);
  if (!value || !fcl_curves::detail::isFinite(*value)) {
    value = place().number(cell, "the column " + quote(columns_[column].name));
  }
  const auto mark =
      std::find_if(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
  if (mark != cell.end()) {
    (*mark == '.' ? has_point_ : has_comma_) = true;
    // Among spaces, a comma may also be a stray separator.
    mark_in_doubt_ =
        mark_in_doubt_ || separator_ == ' ' || mayGroupThousands(cell, mark - cell.begin());
    if (has_point_ && has_comma_ && mark_in_doubt_) {
      place().fail(quote(cell) +
                   " is ambiguous, as the table's numbers have both points and commas; use one "
                   "decimal mark, and none for thousands");
    }
  }
  if (units_[column] == 0) units_[column] = unitsPerStandard(columns_[column], header_place_);
  return *value / units_[column];
}

std::string Table::label(std::size_t column) const { return labelOf(cells_[column]); }

}  // namespace fcl_curves::io::detail
