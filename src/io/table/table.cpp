#include "io/table/table.h"

#include <algorithm>
#include <cmath>

#include "math/require.h"

namespace fcl_curves::io::detail {
namespace {

constexpr std::size_t kMaxHeadings = 10'000;

// Whether the number's mark could be one for thousands, as in -12.345 but not in 0.345 or 1.2e3.
bool mayGroupThousands(std::string_view number, std::size_t mark) {
  const std::size_t first = number.find_first_of("0123456789");
  return first < mark && mark - first <= 3 && number[first] != '0' && number.size() == mark + 4 &&
         number.find_first_of("eE") == std::string_view::npos;
}

// Whether one of the next few lines is a header.
bool headerFollows(Lines lines, const std::string& given_columns) {
  for (int i = 0; i < 4 && lines.next(); ++i) {
    if (!commentOf(lines.text()) && isHeader(columnsOf(lines.text()), given_columns)) return true;
  }
  return false;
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
  const std::vector<Heading> headings = readHeadings(options.columns);
  FirstRow row{widthOf(cells_), separator_, place()};
  if (separator_ == '\t')
    row.width =
        std::count_if(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); });
  header_ = makeTableHeader(headings, row, options.columns);
  if (separator_ == '\t') allowForAlignment();
  units_.resize(columns().size());
  read_.resize(columns().size());
  select(options);
}

// Tabs may line columns up, instead of each ending one. Then the empty cells are none.
void Table::allowForAlignment() {
  Columns named{columns().front()};
  std::copy_if(columns().begin() + 1, columns().end(), std::back_inserter(named),
               [](const Column& column) { return !column.name.empty(); });
  const Cells words = splitCells(withoutComment(lines_.raw()), ' ');
  const auto filled =
      std::count_if(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); });
  const bool has_gaps = named.size() < columns().size() || words.size() < widthOf(cells_);
  if (has_gaps && words.size() == named.size() &&
      words.size() == static_cast<std::size_t>(filled)) {
    header_.columns = std::move(named);
    separator_ = ' ';
  }
}

// Leaves the first row in cells_.
std::vector<Heading> Table::readHeadings(const std::string& given_columns) {
  std::vector<Heading> headings;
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
        place().fail("the line has more than the limit of " + counted(kMaxColumns, "column") +
                     (line.find("field.") == std::string_view::npos
                          ? ""
                          : "; for a whole message, use 'rostopic echo' without -p"));
      }
      const std::size_t numbers = countNumbers(cells_);
      const std::size_t words =
          std::count_if(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); }) -
          numbers;
      // Vicon and Motive put a frame rate or a row of ids above their headers.
      const bool may_be_title =
          !header_separator && (widthOf(cells_) <= 1 || cells_.front().empty());
      if (numbers > 0 && (header_separator || numbers >= 2 * words) &&
          !(may_be_title && headerFollows(lines_, given_columns))) {
        return headings;
      }
      if (isHeader(columnsOf(line), given_columns)) header_separator = separator_;
    }
    if (headings.size() >= kMaxHeadings) {
      place().fail("no row of numbers within the limit of " + counted(kMaxHeadings, "line"));
    }
    headings.push_back({line, place(), comment.has_value()});
    // A comment at the end of a header may hold its unit.
    if (!comment && line.size() < lines_.raw().size())
      headings.push_back({lines_.raw().substr(line.size()), place(), true});
  }
  place().fail("not a trajectory: the file has no rows of numbers");
}

void Table::select(const TrajectoryOptions& options) {
  for (const auto& [name, value] : options.select) {
    const std::string wanted = columnNamed(name).name;
    const auto column = std::find_if(columns().begin(), columns().end(),
                                     [&](const Column& c) { return c.name == wanted; });
    if (column == columns().end())
      headerPlace().fail("there is no column " + quote(name) + " for --select");
    markRead(column - columns().begin());
    selection_.emplace_back(column - columns().begin(), labelOf(trim(value)));
  }
}

std::string Table::describeColumns() const {
  std::string text = header_.source == TableHeader::Source::kFile ? "columns" : "given columns";
  if (header_.source == TableHeader::Source::kWidth) {
    text = find(Role::kQuaternion) ? "TUM poses"
           : find(Role::kRotation) ? "KITTI poses"
                                   : "no header";
    text += ", so columns";
  }
  for (std::size_t i = 0; i < columns().size(); ++i) {
    const Column& column = columns()[i];
    if (!read_[i] || column.role == Role::kRotation) continue;
    const bool has_unit =
        !column.unit.empty() && column.name.find(column.unit) == std::string::npos;
    text +=
        (column.sign < 0 ? " -" : " ") + column.name + (has_unit ? "[" + column.unit + "]" : "");
  }
  const auto unread = std::count(read_.begin(), read_.end(), false);
  return text + (unread > 0 ? ", " + std::to_string(unread) + " more not read" : "");
}

std::vector<std::string> Table::notes() const {
  std::vector<std::string> unread;
  bool gives_size = false;
  for (std::size_t i = 0; i < columns().size(); ++i) {
    if (read_[i] || columns()[i].role == Role::kUnneeded) continue;
    unread.push_back(columns()[i].written);
    for (const std::string& word : wordsOfName(unread.back()))
      gives_size = gives_size || isOneOf(word, {"radius", "diameter", "length", "width", "size"});
  }
  std::vector<std::string> notes = header_.notes;
  if (!unread.empty()) {
    notes.push_back(
        "columns that are not read: " + quotedList(unread) +
        (gives_size ? "; a vehicle's size comes from the options, never from a table" : ""));
  }
  return notes;
}

std::optional<std::size_t> Table::find(Role role, std::size_t axis, std::size_t power) const {
  Column wanted;
  wanted.role = role;
  wanted.axis = axis;
  wanted.power = power;
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < columns().size(); ++i) {
    if (!columns()[i].sameMeaning(wanted)) continue;
    if (found) {
      headerPlace().fail("the columns " + quote(columns()[*found].name) + " and " +
                         quote(columns()[i].name) +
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
    if (cells_.size() < columns().size() || widthOf(cells_) > columns().size()) {
      const bool named = header_.source == TableHeader::Source::kFile;
      place().fail("the row has " + counted(widthOf(cells_), "value") + ", but the table has " +
                   counted(columns().size(), "column") +
                   (named && rows_ == 0
                        ? " in its header; if that is wrong, name the row's values with --columns"
                        : ""));
    }
    if (!std::all_of(selection_.begin(), selection_.end(),
                     [&](const auto& wanted) { return label(wanted.first) == wanted.second; })) {
      continue;
    }
    if (++rows_ > kMaxRows)
      place().fail("the table has more than the limit of " + counted(kMaxRows, "row"));
    return true;
  }
  if (!millimetres_.grouped.empty() && millimetres_.whole && !millimetres_.decimal) {
    headerPlace().fail(quote(millimetres_.grouped) +
                       " is ambiguous among whole millimetres; use no mark for thousands, or give "
                       "every number decimals");
  }
  if (rows_ == 0) throw ReadError(*place().file, 0, "no row has the values of --select");
  return false;
}

double Table::number(std::size_t column) {
  markRead(column);
  const std::string_view cell = cells_[column];
  std::optional<double> value = parseCell(cell);
  if (!value || !fcl_curves::detail::isFinite(*value)) {
    value = place().number(cell, "the column " + quote(columns()[column].name));
  }
  const auto mark =
      std::find_if(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
  if (isOneOf(columns()[column].unit, {"mm", "millimeters", "millimetres"})) {
    const bool grouped = mark != cell.end() && mayGroupThousands(cell, mark - cell.begin());
    if (grouped && millimetres_.grouped.empty()) millimetres_.grouped = cell;
    millimetres_.whole = millimetres_.whole || mark == cell.end();
    millimetres_.decimal = millimetres_.decimal || (mark != cell.end() && !grouped);
  }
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
  if (units_[column] == 0) units_[column] = unitsPerStandard(columns()[column], headerPlace());
  return columns()[column].sign * *value / units_[column];
}

double Table::numberOrNan(std::size_t column) {
  markRead(column);
  const Column& named = columns()[column];
  const std::optional<Quantity> quantity = named.quantity();
  const double units = quantity && !named.unit.empty() ? unitsPer(*quantity, named.unit) : 1;
  const double value = named.sign * parseCell(cells_[column]).value_or(NAN) / units;
  return std::isfinite(value) ? value : NAN;
}

std::string Table::label(std::size_t column) const { return labelOf(cells_[column]); }

}  // namespace fcl_curves::io::detail
