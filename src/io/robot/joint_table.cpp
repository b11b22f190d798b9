// A table of joint values as people and spreadsheets save it: perhaps a title, a header that names
// the joints, perhaps a row of units, and one row for each point.

#include <algorithm>
#include <array>
#include <cmath>

#include "io/cells.h"
#include "io/message/notes.h"
#include "io/robot/joint_columns.h"
#include "io/robot/plans.h"

namespace fcl_curves::io::detail {
namespace {

using JointColumns = std::vector<JointColumn>;

bool holdsPositions(const JointColumn& column) {
  return column.holds == JointColumn::Holds::kPosition;
}

bool namesAJoint(const JointColumns& columns) {
  return std::any_of(columns.begin(), columns.end(), holdsPositions);
}

bool isInDegrees(std::string_view text) {
  const std::string lower = lowerCase(text);
  return (lower.find("deg") != lower.npos && lower.find("freedom") == lower.npos) ||
         lower.find("\xC2\xB0") != lower.npos;
}

// Whether a heading may be a joint's name, shortened or misspelt.
bool resembles(const std::string& heading, const std::string& joint) {
  const std::string a = lowerCase(heading);
  const std::string b = lowerCase(joint);
  const auto front = std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
  const auto back = std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin();
  return a.find(b) != a.npos || (a.size() > 2 && b.find(a) != b.npos) ||
         2 * static_cast<std::size_t>(front + back) > b.size();
}

class JointTable {
 public:
  using Holds = JointColumn::Holds;

  JointTable(const std::string& text, const std::string& file, const Robot& robot,
             const TrajectoryOptions& options, std::vector<std::string>& notes)
      : lines_(text, file), robot_(robot), options_(options), notes_(notes) {}

  std::optional<JointPath> read() && {
    const bool has_rows = readHeadings();
    if (!namesAJoint(columns_) && (options_.columns.empty() || !has_rows)) return std::nullopt;
    if (!has_rows) header_.fail("the table has no rows of numbers");
    findSelection();
    adoptGivenColumns();
    arrangeColumns();
    do {
      readRow();
    } while (nextRow());
    if (path_.points.empty()) header_.fail("--select leaves no row of the table");
    return std::move(path_);
  }

 private:
  JointColumns columnsOf(std::string_view line) const {
    const Cells cells = splitCells(line, separatorOf(line));
    JointColumns columns;
    for (std::size_t i = 0; i < widthOf(cells); ++i) {
      const std::string_view cell = trim(commentOf(cells[i]).value_or(cells[i]));
      // With spaces for separators, a unit in brackets stands apart from its name.
      if (i > 0 && (startsWith(cell, "[") || startsWith(cell, "("))) {
        columns.back() = jointColumnNamed(columns.back().heading + std::string(cell), robot_);
      } else {
        columns.push_back(jointColumnNamed(cell, robot_));
      }
    }
    return columns;
  }

  // Stops at the first row of numbers, if there is one.
  bool readHeadings() {
    bool has_plain_header = false;
    while (lines_.next()) {
      const std::optional<std::string_view> comment = commentOf(lines_.text());
      const std::string_view line = comment.value_or(withoutComment(lines_.raw()));
      const Cells cells = splitCells(line, separatorOf(line));
      if (cells.size() > kMaxColumns) return false;
      const std::size_t numbers = countNumbers(cells);
      if (!comment && numbers > 0 && (has_plain_header || 2 * numbers > widthOf(cells))) {
        const bool as_header = has_plain_header && line.find(separator_) != line.npos;
        if (!as_header) separator_ = separatorOf(line);
        if (header_.file == nullptr) header_ = lines_.place();
        return true;
      }
      JointColumns columns = columnsOf(line);
      if (namesAJoint(columns) && !(comment && has_plain_header)) {
        columns_ = std::move(columns);
        header_ = lines_.place();
        separator_ = separatorOf(line);
        has_plain_header = !comment;
      } else if (!readUnits(cells)) {
        title_has_degrees_ = title_has_degrees_ || isInDegrees(line);
        if (has_plain_header && !comment && widthOf(cells) > 0) {
          lines_.place().fail("expected a row of numbers, but found " + quote(line));
        }
      }
    }
    return false;
  }

  bool readUnits(const Cells& cells) {
    const auto is_unit = [](std::string_view cell) {
      return cell.empty() || cell == "-" || (cell.size() < 12 && !jointUnitIn(cell).empty());
    };
    if (widthOf(cells) == 0 || widthOf(cells) > columns_.size() || cells.size() < columns_.size() ||
        !std::all_of(cells.begin(), cells.end(), is_unit)) {
      return false;
    }
    for (std::size_t i = 0; i < widthOf(cells); ++i) {
      if (std::string unit = jointUnitIn(cells[i]); !unit.empty()) columns_[i].unit = unit;
    }
    return true;
  }

  void findSelection() {
    const JointColumns named = columns_.empty() ? columnsOf(options_.columns) : columns_;
    for (const auto& wanted : options_.select) {
      const auto found = std::find_if(named.begin(), named.end(), [&](const JointColumn& column) {
        return lowerCase(column.heading) == lowerCase(wanted.first);
      });
      if (found == named.end()) header_.fail("--select: there is no column " + quote(wanted.first));
      selection_[found - named.begin()] = wanted.second;
    }
  }

  void adoptGivenColumns() {
    if (options_.columns.empty()) return;
    JointColumns given = columnsOf(options_.columns);
    if (!namesAJoint(given)) {
      header_.fail("--columns names none of the joints " + quotedList(robot_.jointNames()));
    }
    for (std::size_t i = 0; i < std::min(given.size(), columns_.size()); ++i) {
      if (!holdsPositions(columns_[i]) || given[i].joint == nullptr) continue;
      if (given[i].joint != columns_[i].joint) {
        header_.fail("--columns has " + quote(given[i].heading) + " where the header has " +
                     quote(columns_[i].heading));
      }
      if (given[i].unit.empty()) given[i].unit = columns_[i].unit;
    }
    columns_ = std::move(given);
  }

  void arrangeColumns() {
    std::vector<std::string>& names = path_.joint_names;
    for (const JointColumn& column : columns_) {
      if (holdsPositions(column)) names.push_back(column.joint->name);
    }
    std::map<std::string, std::size_t> unused;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const JointColumn& column = columns_[i];
      const bool second_clock = column.holds == Holds::kTime && time_;
      const bool read = column.holds < Holds::kHarmless && !second_clock;
      factors_.push_back(read ? factorOf(column, header_) : 0);
      if (column.holds == Holds::kTime && read) time_ = i;
      if (column.holds == Holds::kNanoseconds && !nanoseconds_) nanoseconds_ = i;
      if (second_clock || (column.holds == Holds::kUnknown && selection_.count(i) == 0)) {
        refuseLostJoint(column);
        unused.emplace("the column " + quote(column.heading), header_.line);
      }
    }
    noteUnusedInput(unused, notes_);
    for (const Holds holds : {Holds::kPosition, Holds::kVelocity, Holds::kAcceleration}) {
      findDerivative(holds, derivatives_.at(static_cast<std::size_t>(holds)));
    }
    if (!time_ && !derivatives_[1].empty()) {
      notes_.emplace_back("without a column of times, the velocities are not used");
    }
    refuseUnclearDegrees();
  }

  void findDerivative(Holds holds, std::vector<std::size_t>& found) const {
    std::string lacking;
    for (const std::string& name : path_.joint_names) {
      const std::size_t before = found.size();
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        if (columns_[i].holds == holds && columns_[i].joint->name == name) found.push_back(i);
      }
      if (found.size() > before + 1) header_.fail("two columns hold the same of " + quote(name));
      if (found.size() == before) lacking = name;
    }
    if (!found.empty() && !lacking.empty()) {
      header_.fail("some joints have velocities or accelerations, but " + quote(lacking) +
                   " has none");
    }
  }

  // The joint would stand still, and the column that moves it would be lost.
  void refuseLostJoint(const JointColumn& column) const {
    const std::vector<std::string>& names = path_.joint_names;
    for (const std::string& joint : robot_.jointNames()) {
      if (std::count(names.begin(), names.end(), joint) > 0) continue;
      if (!resembles(column.heading, joint)) continue;
      header_.fail("the column " + quote(column.heading) + " may be the joint " + quote(joint) +
                   "; rename it, or give --columns, in which '_' skips a column");
    }
  }

  void refuseUnclearDegrees() const {
    const bool degrees = title_has_degrees_ ||
                         std::any_of(columns_.begin(), columns_.end(), [](const JointColumn& one) {
                           return one.holds <= Holds::kAcceleration && isInDegrees(one.unit);
                         });
    for (const JointColumn& column : columns_) {
      if (!degrees || column.holds > Holds::kAcceleration || !column.unit.empty() ||
          column.joint->type == Joint::Type::kPrismatic) {
        continue;
      }
      header_.fail("the table speaks of degrees, but " + quote(column.heading) +
                   " has no unit; write [deg] or [rad] after it, in the header or in --columns");
    }
  }

  bool nextRow() {
    while (lines_.next()) {
      const bool blank = lines_.text().find_first_not_of(",;\t \"") == std::string_view::npos;
      if (!blank && !commentOf(lines_.text())) return true;
    }
    return false;
  }

  void readRow() {
    const Place& place = lines_.place();
    const std::string_view line = withoutComment(lines_.raw());
    Cells cells = splitCells(line, separator_);
    // Tabs may line columns up, instead of each ending one.
    if (separator_ == '\t' && widthOf(cells) > columns_.size()) cells = splitCells(line, ' ');
    if (widthOf(cells) > columns_.size() || cells.size() < columns_.size()) {
      place.fail("the row has " + counted(widthOf(cells), "value") + ", but there are " +
                 counted(columns_.size(), "column"));
    }
    for (const auto& [i, wanted] : selection_) {
      const std::optional<double> number = parseCell(wanted);
      if (number ? parseCell(cells.at(i)) != number : cells.at(i) != wanted) return;
    }
    const auto value = [&](std::size_t i) {
      return factors_[i] * cellNumber(cells[i], "a value of " + quote(columns_[i].heading), place);
    };
    JointTrajectory::Point point;
    for (const std::size_t i : derivatives_[0]) point.positions.push_back(value(i));
    for (const std::size_t i : derivatives_[1]) point.velocities.push_back(value(i));
    for (const std::size_t i : derivatives_[2]) point.accelerations.push_back(value(i));
    if (time_) {
      if (path_.points.empty()) startClock(value(*time_));
      point.time = (value(*time_) - first_stamp_) / stamps_per_second_;
      if (nanoseconds_) point.time += value(*nanoseconds_);
      if (path_.points.empty() && first_stamp_ != 0) first_fraction_ = point.time;
      point.time -= first_fraction_;
    }
    addPoint(path_, std::move(point), place);
  }

  // A date is no time from the start. Its size tells its unit.
  void startClock(double time) {
    if (time < 1e8) return;
    first_stamp_ = time;
    while (columns_[*time_].unit.empty() && time / stamps_per_second_ > 1e11) {
      stamps_per_second_ *= 1e3;
    }
    notes_.emplace_back("the times are stamps, so t counts seconds from the first row");
  }

  Lines lines_;
  const Robot& robot_;
  const TrajectoryOptions& options_;
  std::vector<std::string>& notes_;
  Place header_;
  char separator_ = ',';
  bool title_has_degrees_ = false;
  JointColumns columns_;
  std::vector<double> factors_;
  std::map<std::size_t, std::string> selection_;  // The value that a row must have, by column.
  std::array<std::vector<std::size_t>, 3> derivatives_;  // The columns of each, by joint.
  std::optional<std::size_t> time_;
  std::optional<std::size_t> nanoseconds_;
  double first_stamp_ = 0;
  double first_fraction_ = 0;
  double stamps_per_second_ = 1;
  JointPath path_;
};

}  // namespace

std::optional<JointPath> parseJointTable(const std::string& text, const std::string& file,
                                         const Robot& robot, const TrajectoryOptions& options,
                                         std::vector<std::string>& notes) {
  return JointTable(text, file, robot, options, notes).read();
}

}  // namespace fcl_curves::io::detail
