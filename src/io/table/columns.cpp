#include "io/table/columns.h"

#include <algorithm>

namespace fcl_curves::io::detail {
namespace {

constexpr std::size_t kNoColumn = std::string_view::npos;

std::string_view withoutBrackets(std::string_view text) {
  text = trim(text);
  const bool wrapped = text.size() >= 2 && (text.front() == '[' || text.front() == '(');
  return wrapped ? trim(text.substr(1, text.size() - 2)) : text;
}

// Both return 0 for a unit of another kind.
double perMetre(std::string_view unit) {
  if (isOneOf(unit, {"m", "meter", "meters", "metre", "metres"})) return 1;
  if (unit == "cm") return 100;
  if (unit == "mm") return 1000;
  if (unit == "km") return 0.001;
  if (isOneOf(unit, {"ft", "feet"})) return 1 / 0.3048;
  if (isOneOf(unit, {"in", "inch", "inches"})) return 1 / 0.0254;
  return 0;
}

double perSecond(std::string_view unit) {
  if (isOneOf(unit, {"s", "sec", "secs", "second", "seconds"})) return 1;
  if (isOneOf(unit, {"ms", "msec"})) return 1e3;
  if (isOneOf(unit, {"us", "usec", "\xC2\xB5s", "\xCE\xBCs", "\xB5s"})) return 1e6;
  if (isOneOf(unit, {"ns", "nsec"})) return 1e9;
  if (unit == "min") return 1.0 / 60;
  return 0;
}

// The parts of a name between spaces, dots, dashes, slashes and underscores.
std::vector<std::string> partsOf(std::string name) {
  std::replace_if(
      name.begin(), name.end(),
      [](char c) { return std::string_view("._-/").find(c) != kNoColumn; }, ' ');
  const auto words = splitWords(name);
  return {words.begin(), words.end()};
}

// `word` is a name without its separators.
Role coordinateRole(std::string_view word, std::size_t& axis) {
  for (const bool axis_first : {false, true}) {
    axis = std::string_view("xyz").find(axis_first ? word.front() : word.back());
    if (axis == kNoColumn) continue;
    const std::string_view rest = word.substr(axis_first ? 1 : 0, word.size() - 1);
    if (isOneOf(rest, {"", "pos", "position", "coord", "coordinate"})) return Role::kPosition;
    // TUM, EuRoC and ROS's pose messages.
    if (!axis_first && isOneOf(rest, {"p", "t", "prsr", "poseposition", "poseposeposition",
                                      "fieldposeposition", "fieldposeposeposition"})) {
      return Role::kPosition;
    }
    if (rest == "start") return Role::kStart;
    if (rest == "end" || rest == "goal") return Role::kEnd;
  }
  axis = 0;
  return Role::kOther;
}

void assignRole(const std::string& word, Column& column) {
  if (word.empty()) return;
  if (isOneOf(word, {"t", "time", "times", "timestamp", "stamp", "%time", "timefromstart"})) {
    column.role = Role::kTime;
  } else if (isOneOf(word, {"id", "vehicle", "vehicleid", "agent", "agentid", "drone", "droneid",
                            "robot", "robotid", "uav", "uavid"})) {
    column.role = Role::kId;
  } else if (word == "wait" || word == "waittime") {
    column.role = Role::kWait;
  } else if (word == "duration") {
    column.role = Role::kDuration;
  } else if (word == "s" || word == "arclength") {
    column.role = Role::kArcLength;
  } else if (word.size() >= 3 && word.size() <= 5 && word[0] >= 'x' && word[0] <= 'z' &&
             word[1] == '^' && word.find_first_not_of("0123456789", 2) == kNoColumn) {
    column.role = Role::kCoefficient;
    column.axis = word[0] - 'x';
    column.power = std::stoul(word.substr(2));
  } else {
    column.role = coordinateRole(word, column.axis);
  }
}

}  // namespace

Column columnNamed(std::string_view cell) {
  Column column;
  const std::string lower = lowerCase(trim(cell));
  const std::size_t bracket = std::min(lower.find_first_of("[("), lower.size());
  column.name = trim(std::string_view(lower).substr(0, bracket));
  column.unit = withoutBrackets(std::string_view(lower).substr(bracket));
  std::vector<std::string> parts = partsOf(column.name);
  if (column.unit.empty() && parts.size() > 1 &&
      (perMetre(parts.back()) > 0 || perSecond(parts.back()) > 0)) {
    // "x/s" is a speed, and "x_min" a bound; both fail as lengths and are left unread below.
    column.unit = parts.back();
    parts.pop_back();
    if (parts.size() > 1 && parts.back() == "in") parts.pop_back();
  }
  std::string word;
  for (const std::string& part : parts) word += part;
  assignRole(word, column);
  if (column.role == Role::kPosition && perSecond(column.unit) > 0) {
    column.role = Role::kOther;
    column.axis = 0;
  }
  return column;
}

bool namesCoordinates(const Columns& columns) {
  const auto has = [&](std::size_t axis) {
    return std::any_of(columns.begin(), columns.end(), [&](const Column& column) {
      return column.axis == axis &&
             (column.role == Role::kPosition || column.role == Role::kStart ||
              column.role == Role::kCoefficient);
    });
  };
  return has(0) && has(1);
}

bool isUnit(std::string_view cell) {
  const std::string unit = lowerCase(withoutBrackets(cell));
  return perMetre(unit) > 0 || perSecond(unit) > 0;
}

double unitsPerStandard(const Column& column, const Place& place) {
  const std::string unit = lowerCase(withoutBrackets(column.unit));
  if (unit.empty() || unit == "-") return 1;
  const bool is_time =
      column.role == Role::kTime || column.role == Role::kWait || column.role == Role::kDuration;
  const double factor = is_time ? perSecond(unit) : perMetre(unit);
  if (factor == 0) {
    place.fail("the column " + quote(column.name) + " has the unit " + quote(unit) + "; use " +
               (is_time ? "s, ms, us, ns or min" : "m, cm, mm, km, ft or in"));
  }
  return factor;
}

bool mightBeHeight(const Column& column) {
  if (column.role != Role::kOther) return false;
  for (const std::string& part : partsOf(column.name)) {
    if (isOneOf(part,
                {"z", "h", "up", "down", "alt", "altitude", "height", "elevation", "depth"})) {
      return true;
    }
  }
  return false;
}

}  // namespace fcl_curves::io::detail
