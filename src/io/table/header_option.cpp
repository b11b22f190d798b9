// Applies --columns to a table. One option serves all files of a command, so a table may keep its
// own header; but never without a word.

#include <algorithm>

#include "io/table/header.h"

namespace fcl_curves::io::detail {
namespace {

// One "meaning=name" of the option.
struct Assignment {
  Column meaning;
  Column source;
};

Column meaningOf(Column given) {
  given.unit_stated = !given.unit.empty();
  // What the user names is not in doubt.
  if (given.role == Role::kId || given.role == Role::kAngle) given.match = Match::kPlain;
  return given;
}

std::vector<Assignment> assignmentsOf(std::string_view given) {
  std::vector<Assignment> assignments;
  for (const std::string_view cell : splitCells(given, ',')) {
    const std::size_t sign = std::min(cell.find('='), cell.size());
    if (cell.empty()) continue;
    // A meaning on its own is that of the column of the same name.
    assignments.push_back({meaningOf(columnNamed(cell.substr(0, sign))),
                           columnNamed(sign < cell.size() ? cell.substr(sign + 1) : cell)});
    if (sign == cell.size()) assignments.back().source.sign = 1;
  }
  return assignments;
}

void refuseNegated(const Column& column, const Place& place) {
  if (column.sign > 0 || !column.isUnderstood() || column.role == Role::kQuaternion ||
      column.role == Role::kRotation || column.quantity() == Quantity::kLength ||
      column.quantity() == Quantity::kAngle) {
    return;
  }
  place.fail("--columns negates " + quote(column.name) + ", which is no coordinate or angle");
}

// Whether the option says more of a column than what it means.
bool changesValues(const Column& given, const Column& own) {
  return given.sign != own.sign || (!given.unit.empty() && given.unit != own.unit);
}

void keepOwnHeader(const Columns& given, TableHeader& header) {
  bool lines_up = true;
  bool changes = false;
  for (std::size_t i = 0; i < std::min(given.size(), header.columns.size()); ++i) {
    if (!given[i].isUnderstood()) continue;
    lines_up = lines_up && given[i].sameMeaning(header.columns[i]);
    changes = changes || changesValues(given[i], header.columns[i]);
  }
  const std::string lengths = "--columns or --format names " + counted(given.size(), "column") +
                              ", but the header has " + std::to_string(header.columns.size());
  if (lines_up && changes) {
    header.place.fail(lengths + "; give each a name or a _, or pick by name as in x[mm]=x,z=-z");
  }
  header.notes.push_back(lengths + ", so the option is not applied and the header counts");
}

}  // namespace

bool isByName(std::string_view given) { return given.find('=') != std::string_view::npos; }

bool hasGivenNames(const Columns& columns, std::string_view given) {
  const std::vector<Assignment> assignments = assignmentsOf(given);
  return std::all_of(assignments.begin(), assignments.end(), [&](const Assignment& assignment) {
    return std::any_of(columns.begin(), columns.end(),
                       [&](const Column& c) { return c.name == assignment.source.name; });
  });
}

void applyColumnsByName(std::string_view given, TableHeader& header) {
  const std::vector<Assignment> assignments = assignmentsOf(given);
  const auto assigns_axis = [&](std::size_t axis) {
    return std::any_of(assignments.begin(), assignments.end(), [&](const Assignment& a) {
      return a.meaning.role == Role::kPosition && a.meaning.axis == axis;
    });
  };
  const bool whole_position = assigns_axis(0) && assigns_axis(1);
  for (Column& column : header.columns) {
    const auto names_it = [&](const Assignment& a) { return a.source.name == column.name; };
    const auto rivals_it = [&](const Assignment& a) {
      return a.meaning.isUnderstood() && a.meaning.sameMeaning(column);
    };
    const auto found = std::find_if(assignments.begin(), assignments.end(), names_it);
    if (found == assignments.end()) {
      const bool other_position =
          whole_position && column.role == Role::kPosition && column.match != Match::kPlain;
      if (other_position || std::any_of(assignments.begin(), assignments.end(), rivals_it))
        column.role = Role::kOther;
      continue;
    }
    if (found->meaning.role == Role::kOther ||
        std::any_of(found + 1, assignments.end(), names_it)) {
      header.place.fail("--columns must give " + quote(column.written) +
                        " one meaning, such as t, x, y, z, yaw, id or _");
    }
    Column meant = found->meaning;
    meant.written = column.written;
    meant.name = column.name;
    meant.sign *= found->source.sign;
    if (meant.unit.empty()) {
      meant.unit = found->source.unit.empty() ? column.unit : found->source.unit;
      meant.unit_stated = column.unit_stated || meant.unit != column.unit;
    }
    refuseNegated(meant, header.place);
    column = std::move(meant);
  }
  header.source = TableHeader::Source::kOption;
}

void applyColumnsInOrder(std::string_view given, const FirstRow& row, TableHeader& header) {
  Columns columns = columnsOf(given);
  const Columns& own = header.columns;
  const bool has_header = header.source == TableHeader::Source::kFile;
  // Where the header does not fit the rows and the option does, the header is what is wrong.
  if (has_header && own.size() != columns.size() && columns.size() != row.width) {
    return keepOwnHeader(columns, header);
  }
  // With a minus, the user is turning the axes, and may swap them too.
  const bool turns = std::any_of(columns.begin(), columns.end(), [](const Column& c) {
    return c.role == Role::kPosition && c.sign < 0;
  });
  for (std::size_t i = 0; i < columns.size(); ++i) {
    Column& column = columns[i];
    column = meaningOf(std::move(column));
    refuseNegated(column, header.place);
    if (i >= own.size()) continue;
    const bool swapped = turns && column.role == Role::kPosition && own[i].role == Role::kPosition;
    const bool both_plain = column.isUnderstood() && column.role != Role::kAngle &&
                            own[i].isUnderstood() && column.match == Match::kPlain &&
                            own[i].match == Match::kPlain;
    if (both_plain && !column.sameMeaning(own[i]) && !swapped) {
      header.place.fail("the header calls column " + std::to_string(i + 1) + " " +
                        quote(own[i].name) + ", but --columns or --format calls it " +
                        quote(column.name) + "; to overrule the header, write " + column.name +
                        "=" + own[i].name + " and so on");
    }
    if (column.unit.empty()) {
      column.unit = own[i].unit;
      column.unit_stated = own[i].unit_stated;
    }
  }
  header.columns = std::move(columns);
  header.source = TableHeader::Source::kOption;
}

}  // namespace fcl_curves::io::detail
