#include "io/table/header.h"

#include <algorithm>

namespace fcl_curves::io::detail {
namespace {

// Takes the label off a line such as "# columns in mm: t x y z", and returns it.
std::string_view takeLabel(std::string_view& line) {
  const std::size_t colon = line.rfind(':');
  if (colon == std::string_view::npos) return "";
  const std::string_view label = line.substr(0, colon);
  if (label.find_first_of(",;\t") != std::string_view::npos) return "";
  line.remove_prefix(colon + 1);
  return label;
}

bool holdsUnits(const Cells& cells) {
  const std::size_t units = std::count_if(cells.begin(), cells.end(), isUnit);
  const std::size_t blanks = std::count(cells.begin(), cells.end(), "");
  return units >= 2 || (units == 1 && blanks > 0 && blanks + 1 == cells.size());
}

// Prose may mention x and y too, so a comment must fit the rows or have plain names only.
bool isProse(const Heading& heading, const Columns& columns, const FirstRow& row) {
  if (!heading.comment || columns.size() == row.width) return false;
  Columns plain;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(plain),
               [](const Column& c) { return c.isUnderstood() && c.match == Match::kPlain; });
  return separatorOf(heading.text) == ' ' ? plain.size() < columns.size()
                                          : !namesCoordinates(plain) && namesCoordinates(columns);
}

// A line between the header and the first row. Returns whether it holds the columns' units.
bool takeUnitsRow(const Heading& below, bool header_is_comment, Columns& columns) {
  const Cells cells = splitCells(below.text, separatorOf(below.text));
  if (widthOf(cells) <= columns.size() && holdsUnits(cells)) {
    if (separatorOf(below.text) == ' ' && cells.size() != columns.size())
      below.place.fail("the units do not line up with the columns");
    for (std::size_t i = 0; i < widthOf(cells); ++i) {
      if (!cells[i].empty()) columns[i].unit = bareUnit(cells[i]);
      columns[i].unit_stated = !cells[i].empty();
    }
    return true;
  }
  if (!below.comment && (!header_is_comment || cells.size() >= columns.size()) &&
      below.text.find_first_not_of("-=,;\t ") != std::string_view::npos) {
    below.place.fail("expected a row of numbers, but found " + quote(below.text));
  }
  return false;
}

// Motive writes "X,Y,Z,W,X,Y,Z" under "Rotation,Rotation,Rotation,Rotation,Position,...".
void qualifyRepeatedNames(const Heading& above, Columns& columns) {
  const auto is_x = [](const Column& column) { return column.name == "x"; };
  if (std::count_if(columns.begin(), columns.end(), is_x) < 2) return;
  const Cells cells = splitCells(above.text, separatorOf(above.text));
  for (std::size_t i = 0; i < std::min(cells.size(), columns.size()); ++i) {
    Column& column = columns[i];
    if (cells[i].empty() || !isOneOf(column.name, {"x", "y", "z", "w"})) continue;
    Column qualified = columnNamed(std::string(cells[i]) + "." + column.written);
    qualified.unit = column.unit;
    qualified.unit_stated = column.unit_stated;
    column = std::move(qualified);
  }
}

// A line such as "# origin: 5 5 0" may say that the rows mean something else.
void noteTitles(TableHeader& header) {
  for (const Heading& title : header.titles) {
    const std::string text = lowerCase(title.text);
    const auto mentions = [&](const char* word) { return text.find(word) != std::string::npos; };
    if (text.find_first_of("0123456789") != std::string::npos &&
        (mentions("origin") || mentions("offset") || mentions("scale") || mentions("transform") ||
         mentions("radius"))) {
      header.notes.push_back("line " + std::to_string(title.place.line) +
                             " is taken for a title, and is not applied: " + quote(title.text));
    }
  }
}

// A header comes before a comment that looks like one, and the last of either kind counts.
bool findHeader(const std::vector<Heading>& headings, const FirstRow& row, std::string_view given,
                TableHeader& header) {
  for (const bool comment : {false, true}) {
    for (auto heading = headings.rbegin(); heading != headings.rend(); ++heading) {
      if (heading->comment != comment) continue;
      std::string_view names = heading->text;
      const std::string_view label = takeLabel(names);
      Columns columns = columnsOf(names);
      if (!isHeader(columns, given) || isProse(*heading, columns, row)) continue;
      header.titles.assign(headings.begin(), heading.base() - 1);
      header.titles.push_back({label, heading->place, true});
      // As in "x y z in mm" above three numbers.
      if (columns.size() > row.width && columns.size() <= row.width + 2 &&
          isUnit(columns.back().name.empty() ? columns.back().unit : columns.back().name)) {
        columns.resize(row.width);
        header.titles.push_back({names, heading->place, true});
      }
      for (auto below = heading.base(); below != headings.end(); ++below) {
        if (!takeUnitsRow(*below, comment, columns)) header.titles.push_back(*below);
      }
      if (heading + 1 != headings.rend()) qualifyRepeatedNames(*(heading + 1), columns);
      for (const Column& column : columns) header.own_names.push_back(column.written);
      header.columns = std::move(columns);
      header.place = heading->place;
      return true;
    }
  }
  return false;
}

// Without a header, neither a broken first row nor a header of other names may pass as a title.
// With --columns such a header is let through, and returned for the sake of its units.
Columns unknownHeader(const std::vector<Heading>& headings, const FirstRow& row, bool columns_given,
                      std::vector<Heading>& titles) {
  Columns columns;
  for (const Heading& heading : headings) {
    const Cells cells = splitCells(heading.text, row.separator);
    if (cells.empty()) continue;
    const std::size_t numbers = countNumbers(cells);
    const bool as_wide = widthOf(cells) == row.width;
    if (!heading.comment && numbers > 0 && (as_wide || parseCell(cells.front()))) {
      heading.place.fail(
          quote(heading.text) +
          " is neither a row of numbers nor a header; mend it, or make it a comment with '#'");
    }
    const Column first = columnNamed(cells.front());
    const bool prose = heading.comment && row.separator == ' ' &&
                       !(first.isUnderstood() && first.match == Match::kPlain);
    if (!as_wide || numbers > 0 || prose) {
      titles.push_back(heading);
    } else if (!columns_given) {
      heading.place.fail("the header " + quote(heading.text) +
                         " does not name x and y; say what the columns are with --columns, such as "
                         "--columns t,x,y,z");
    } else {
      columns.resize(row.width);
      const bool units = holdsUnits(cells);
      for (std::size_t i = 0; i < row.width; ++i) {
        const std::string unit = units ? bareUnit(cells[i]) : columnNamed(cells[i]).unit;
        if (isUnit(unit) || unitsPer(Quantity::kAngle, unit) > 0) columns[i].unit = unit;
        columns[i].unit_stated = units;
      }
    }
  }
  return columns;
}

Columns guessColumns(const FirstRow& row) {
  switch (row.width) {
    case 1:
      row.place.fail("the row has one number, but a waypoint needs x and y");
    case 2:
      return columnsOf("x,y");
    case 3:
      return columnsOf("x,y,z");
    case 8:  // TUM
      return columnsOf("t,x,y,z,qx,qy,qz,qw");
    case 12:  // KITTI
      return columnsOf("r11,r12,r13,x,r21,r22,r23,y,r31,r32,r33,z");
    case 33: {  // Crazyswarm
      std::string names = "duration";
      for (const char* axis : {",x^", ",y^", ",z^", ",yaw^"}) {
        for (int power = 0; power < 8; ++power) names += axis + std::to_string(power);
      }
      return columnsOf(names);
    }
    default:
      break;
  }
  const char* advice =
      row.width == 4 ? "--columns t,x,y,z or --columns x,y,z,t or --columns x,y,z,yaw"
      : row.width == 5
          ? "--columns t,x,y,z,yaw or --columns id,x,y,z,t or --format rotors"
          : "--columns, such as t,x,y,z and a _ for each other column, or with --format";
  row.place.fail(std::to_string(row.width) +
                 " numbers with no header are ambiguous; say what they are with " + advice);
}

}  // namespace

bool isHeader(const Columns& columns, std::string_view given) {
  return isByName(given) ? hasGivenNames(columns, given) : namesCoordinates(columns);
}

TableHeader makeTableHeader(const std::vector<Heading>& headings, const FirstRow& row,
                            const std::string& given) {
  TableHeader header;
  header.place = row.place;
  const bool by_name = isByName(given);
  if (!findHeader(headings, row, given, header)) {
    if (by_name)
      row.place.fail("no header above this row has all the names in --columns " + quote(given));
    header.columns = unknownHeader(headings, row, !given.empty(), header.titles);
    header.source = TableHeader::Source::kWidth;
    if (given.empty()) header.columns = guessColumns(row);
  }
  if (by_name) applyColumnsByName(given, header);
  if (!given.empty() && !namesCoordinates(by_name ? header.columns : columnsOf(given)))
    header.place.fail("--columns " + quote(given) + " does not name x and y");
  if (!given.empty() && !by_name) applyColumnsInOrder(given, row, header);
  chooseAmongRivals(header.columns, header.place, header.notes);
  completeUnits(header);
  noteTitles(header);
  return header;
}

}  // namespace fcl_curves::io::detail
