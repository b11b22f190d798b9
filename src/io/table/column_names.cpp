// Understands one column's name. Tools put topics and message fields before the part that matters,
// so a name is cut into words, and its last words decide.

#include <algorithm>

#include "io/table/columns.h"

namespace fcl_curves::io::detail {
namespace {

using NameWords = std::vector<std::string>;
constexpr std::size_t kNoAxis = std::string_view::npos;

bool isDigits(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

std::string joined(const NameWords& words) {
  std::string text;
  for (const std::string& word : words) text += word;
  return text;
}

// The word that is `back` places before the last, without a number at its end; or "".
std::string_view fromEnd(const NameWords& words, std::size_t back = 0) {
  if (back >= words.size()) return "";
  const std::string_view word = words[words.size() - 1 - back];
  return word.substr(0, word.find_last_not_of("0123456789") + 1);
}

bool isPositionWord(std::string_view word) {
  return isOneOf(
      word, {"p", "pos", "position", "pose", "point", "translation", "trans", "coord", "coords",
             "coordinate", "coordinates", "location", "loc", "center", "centre"});
}

bool isRotationWord(std::string_view word) {
  return isOneOf(word, {"q", "quat", "quaternion", "orientation", "ori", "rotation", "rot"});
}

// Rates and uncertainties. The path is the one through the waypoints, whatever these say.
bool isRateWord(std::string_view word) {
  return isOneOf(word, {"v",         "vel",          "velocity",      "velocities", "speed",
                        "twist",     "linear",       "angular",       "a",          "acc",
                        "accel",     "acceleration", "accelerations", "j",          "jerk",
                        "snap",      "omega",        "gyro",          "rate",       "dot",
                        "ddot",      "deriv",        "yawrate",       "yawspeed",   "kappa",
                        "curvature", "cov",          "covariance",    "var",        "variance",
                        "std",       "sigma"});
}

// Vectors that are not where the vehicle is.
bool isOtherVectorWord(std::string_view word) {
  return isRateWord(word) || isRotationWord(word) ||
         isOneOf(word,
                 {"d",        "delta",    "diff",   "err",   "error",     "offset", "origin",
                  "home",     "obstacle", "obs",    "size",  "scale",     "dim",    "dimensions",
                  "extent",   "min",      "max",    "force", "torque",    "thrust", "mag",
                  "magnetic", "bias",     "normal", "dir",   "direction", "axis",   "angle",
                  "euler",    "wind",     "cmd",    "gain",  "pixel",     "image",  "grid",
                  "cell",     "index",    "idx",    "valid"});
}

bool isVehicleWord(std::string_view word) {
  return isOneOf(
      word,
      {"vehicle",   "veh",      "agent", "drone",  "robot",      "uav",       "ugv",    "agv",
       "amr",       "usv",      "auv",   "mav",    "quad",       "quadrotor", "copter", "cf",
       "crazyflie", "aircraft", "car",   "bot",    "boat",       "ship",      "track",  "tracking",
       "object",    "obj",      "actor", "ped",    "pedestrian", "person",    "body",   "rigidbody",
       "model",     "entity",   "sys",   "system", "childframe"});
}

// Cuts "px", "xpos" and "velx" in two.
void splitOffAxis(NameWords& words) {
  const std::string last = words.back();
  if (last.size() < 2) return;
  for (const bool axis_first : {false, true}) {
    const char axis = axis_first ? last.front() : last.back();
    const std::string rest = last.substr(axis_first ? 1 : 0, last.size() - 1);
    const bool known = isPositionWord(rest) || isRotationWord(rest) || isRateWord(rest);
    if (axis < 'w' || axis > 'z' || !known || (axis_first && rest.size() == 1)) continue;
    words.back() = rest;
    words.emplace_back(1, axis);
    return;
  }
}

bool assign(Column& column, Role role, Match match = Match::kPlain, std::size_t axis = 0) {
  column.role = role;
  column.match = match;
  column.axis = axis;
  return true;
}

// Each of these takes the name's words, or `word`, which is all of them joined, and returns whether
// it has given the column its role.

bool asPlainCoordinate(std::string_view word, Column& column) {
  for (const bool axis_first : {false, true}) {
    const std::size_t axis = std::string_view("xyz").find(axis_first ? word.front() : word.back());
    if (axis == kNoAxis) continue;
    const std::string_view rest = word.substr(axis_first ? 1 : 0, word.size() - 1);
    // After the first list come TUM, EuRoC and ROS's pose messages.
    if (isOneOf(rest, {"", "pos", "position", "coord", "coordinate"}) ||
        (!axis_first && isOneOf(rest, {"p", "t", "prsr", "poseposition", "poseposeposition",
                                       "fieldposeposition", "fieldposeposeposition"}))) {
      return assign(column, Role::kPosition, Match::kPlain, axis);
    }
    if (rest == "start") return assign(column, Role::kStart, Match::kPlain, axis);
    if (rest == "end" || rest == "goal") return assign(column, Role::kEnd, Match::kPlain, axis);
  }
  return false;
}

bool asPlainName(std::string_view word, Column& column) {
  if (isOneOf(word, {"t", "time", "times", "timestamp", "stamp", "%time", "timefromstart"}))
    return assign(column, Role::kTime);
  if (isOneOf(word, {"id", "vehicle", "vehicleid", "agent", "agentid", "drone", "droneid", "robot",
                     "robotid", "uav", "uavid"})) {
    return assign(column, Role::kId);
  }
  if (word == "wait" || word == "waittime") return assign(column, Role::kWait);
  if (word == "duration") return assign(column, Role::kDuration);
  if (word == "s" || word == "arclength") return assign(column, Role::kArcLength);
  if (word == "unit" || word == "units") return assign(column, Role::kUnit, Match::kLikely);
  if (word.size() == 3 && word[0] == 'r' && word.find_first_not_of("123", 1) == kNoAxis)
    return assign(column, Role::kRotation, Match::kLikely, 3 * (word[1] - '1') + (word[2] - '1'));
  const std::size_t caret = std::min(word.find('^'), word.size() - 1);
  const std::string_view base = word.substr(0, caret);
  const std::string power(word.substr(caret + 1));
  if (isOneOf(base, {"x", "y", "z", "yaw"}) && isDigits(power) && power.size() <= 3) {
    column.power = std::stoul(power);
    return assign(column, Role::kCoefficient, Match::kPlain, base == "yaw" ? 3 : base[0] - 'x');
  }
  return asPlainCoordinate(word, column);
}

bool asCompassPoint(std::string_view word, Column& column) {
  if (startsWith(word, "pos")) word.remove_prefix(startsWith(word, "position") ? 8 : 3);
  if (!isOneOf(word, {"east", "easting", "north", "northing", "up", "down"})) return false;
  column.stem = kCompassStem;
  if (word == "down") column.sign = -column.sign;
  return assign(column, Role::kPosition, Match::kLikely,
                word[0] == 'e'   ? 0
                : word[0] == 'n' ? 1
                                 : 2);
}

bool asTime(NameWords words, Column& column) {
  if (fromEnd(words) == "start" && fromEnd(words, 1) == "from") words.resize(words.size() - 2);
  if (fromEnd(words) == "stamp" && fromEnd(words, 1) == "time") words.pop_back();
  const std::string word = joined(words);
  if (isOneOf(word, {"sec", "secs", "seconds", "nsec", "nsecs", "nanosec", "nanoseconds", "ms",
                     "millis", "micros", "usec"})) {
    column.unit = word;
    return assign(column, Role::kTime, Match::kLikely);
  }
  const bool ends_in_time = isOneOf(fromEnd(words), {"time", "timestamp", "stamp"});
  const bool has_clock = isOneOf(
      fromEnd(words, 1), {"header", "field", "points", "sim", "ros", "rosbag", "bag", "unix",
                          "epoch", "elapsed", "log", "system", "wall", "rel", "relative"});
  if ((ends_in_time && has_clock) ||
      isOneOf(word, {"ts", "utime", "timeboot", "simtime", "rostime", "unixtime", "elapsed"})) {
    column.stem = word;
    return assign(column, Role::kTime, Match::kLikely);
  }
  return false;
}

bool asLabel(const NameWords& words, Column& column) {
  const std::string word = joined(words);
  const std::string_view last = fromEnd(words);
  if (last == "seq" || isOneOf(word, {"i", "idx", "index", "row", "frame", "step", "sample",
                                      "unnamed0", "comment", "note", "notes", "description"})) {
    return assign(column, word == "frame" ? Role::kFrame : Role::kUnneeded, Match::kLikely);
  }
  for (const std::string_view ending : {"id", "name", "idx", "index", "no", "num", "number"}) {
    const std::size_t size = word.size() - std::min(ending.size(), word.size());
    if (word.substr(size) != ending) continue;
    // What is numbered or named: the word before the ending, be it set apart or not.
    const bool apart = last == ending;
    std::string_view subject = apart ? fromEnd(words, 1) : last;
    if (!apart) subject.remove_suffix(std::min(ending.size(), subject.size()));
    if (isVehicleWord(subject) || (subject == "frame" && fromEnd(words, 2) == "child"))
      return assign(column, Role::kId, Match::kLikely);
    if (subject == "frame") return assign(column, Role::kFrame, Match::kLikely);
    if (apart && isOneOf(ending, {"id", "name"}))
      return assign(column, Role::kId, Match::kPossible);
  }
  if (isVehicleWord(word) || isOneOf(word, {"label", "callsign", "namespace", "ns", "topic", "uri",
                                            "uuid", "serial", "tag", "run", "trial", "episode"})) {
    return assign(column, Role::kId, Match::kPossible);
  }
  return false;
}

bool asAngle(const NameWords& words, Column& column) {
  const std::size_t back = fromEnd(words) == "angle" ? 1 : 0;
  const std::string_view last = fromEnd(words, back);
  const bool yaw = isOneOf(last, {"yaw", "heading", "theta", "psi"});
  if (!yaw && last != "roll" && last != "pitch") return false;
  const std::string_view before = fromEnd(words, back + 1);
  if (isOtherVectorWord(before) && !isRotationWord(before) && before != "euler") return false;
  // Theta is a pitch where there is also a psi.
  const bool alone = words.size() == back + 1 && last != "theta";
  return assign(column, Role::kAngle, alone ? Match::kLikely : Match::kPossible,
                yaw               ? 2
                : last == "pitch" ? 1
                                  : 0);
}

// A name that ends in an axis or an index, or starts with an axis.
bool asComponent(NameWords words, Column& column) {
  if (isOneOf(words.back(), {"q0", "q1", "q2", "q3"})) {
    std::string index = words.back().substr(1);
    words.back() = "q";
    words.push_back(std::move(index));
  }
  splitOffAxis(words);
  if (words.size() < 2) return false;
  const auto axis_of = [](const std::string& word) {
    return word.size() == 1 ? std::string_view("xyzw").find(word[0]) : kNoAxis;
  };
  const bool indexed = isDigits(words.back()) && words.back().size() <= 2;
  const bool axis_last = indexed || axis_of(words.back()) != kNoAxis;
  const std::size_t axis =
      indexed ? std::stoul(words.back()) : axis_of(axis_last ? words.back() : words.front());
  if (axis > 3) return false;
  words.erase(axis_last ? words.end() - 1 : words.begin());
  column.stem = joined(words);
  // Frames may follow the letter, as in EuRoC's "q_RS_w".
  const bool ends_in_kind = isPositionWord(fromEnd(words)) || isOtherVectorWord(fromEnd(words));
  const bool by_letter = words.front().size() == 1 && (!ends_in_kind || fromEnd(words).size() == 1);
  const std::string_view kind = by_letter ? std::string_view(words.front()) : fromEnd(words);
  if (isRotationWord(kind)) {
    // PX4 numbers w, x, y, z.
    if (indexed && kind != "q") return false;
    return assign(column, Role::kQuaternion, Match::kLikely, indexed ? (axis + 3) % 4 : axis);
  }
  if (axis == 3 || isOtherVectorWord(kind)) return false;
  if (isPositionWord(kind)) {
    const std::string_view before = fromEnd(words, 1);
    if ((before.size() > 1 && isOtherVectorWord(before)) ||
        (indexed && kind != "position" && kind != "pos"))
      return false;
    return assign(column, Role::kPosition, indexed ? Match::kPossible : Match::kLikely, axis);
  }
  if (indexed || words.front().size() == 1 || kind.size() == 1 ||
      std::any_of(words.begin(), words.end(), isOtherVectorWord)) {
    return false;
  }
  return assign(column, Role::kPosition, Match::kPossible, axis);
}

bool asRate(NameWords words, Column& column) {
  if (isOneOf(fromEnd(words), {"mps", "radpm", "radps"}) && words.size() > 1) words.pop_back();
  splitOffAxis(words);
  const std::string_view last = fromEnd(words);
  const bool component = last.empty() || isOneOf(last, {"x", "y", "z"});
  const bool rate = isRateWord(fromEnd(words, component ? 1 : 0)) || (component && words[0] == "v");
  // A lone "a" or "j" may be anything.
  return rate && !isOneOf(joined(words), {"a", "j"}) && assign(column, Role::kUnneeded);
}

// Moves a unit that is the name's last word, as in "x_mm" or "z in mm", to the column.
void takeUnitWord(NameWords& words, Column& column) {
  if (!column.unit.empty() || words.size() < 2) return;
  const bool angle = unitsPer(Quantity::kAngle, words.back()) > 0;
  if (!isUnit(words.back()) && !angle) return;
  column.unit = words.back();
  words.pop_back();
  if (words.size() > 1 && words.back() == "in") words.pop_back();
}

}  // namespace

std::vector<std::string> wordsOfName(std::string_view name) {
  std::string spaced;
  for (const char c : name) {
    const bool after_small = !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z';
    if (after_small && c >= 'A' && c <= 'Z') spaced += ' ';
    spaced += std::string_view("._-/:[]").find(c) == std::string_view::npos ? c : ' ';
  }
  spaced = lowerCase(spaced);
  const auto words = splitWords(spaced);
  return {words.begin(), words.end()};
}

Column columnNamed(std::string_view cell) {
  Column column;
  cell = trim(cell);
  // A hyphen, or the minus sign or dash that a word processor makes of it.
  for (const std::string_view minus : {"-", "\xE2\x88\x92", "\xE2\x80\x93"}) {
    if (cell.size() <= minus.size() || !startsWith(cell, minus)) continue;
    cell = trim(cell.substr(minus.size()));
    column.sign = -1;
    break;
  }
  // Brackets hold a unit, but for an index such as "position[0]".
  std::size_t bracket = cell.find_first_of("[(");
  while (bracket < cell.size() &&
         isDigits(cell.substr(bracket + 1, cell.find(']', bracket) - bracket - 1))) {
    bracket = cell.find_first_of("[(", bracket + 1);
  }
  bracket = std::min(bracket, cell.size());
  column.written = trim(cell.substr(0, bracket));
  column.name = lowerCase(column.written);
  column.unit = bareUnit(cell.substr(bracket));
  NameWords words = wordsOfName(column.written);
  if (words.empty()) {
    column.role = Role::kUnneeded;
    return column;
  }
  const bool unit_in_name = column.unit.empty();
  takeUnitWord(words, column);
  const std::string word = joined(words);
  const bool known = asPlainName(word, column) || asCompassPoint(word, column) ||
                     asTime(words, column) || asLabel(words, column) || asAngle(words, column) ||
                     asComponent(words, column) || asRate(words, column);
  // "x/s" is a speed, and "x_min" a bound.
  const bool no_length =
      column.role == Role::kPosition && !column.unit.empty() &&
      unitsPer(Quantity::kLength, column.unit) == 0 &&
      (unit_in_name || column.match != Match::kPlain || unitsPer(Quantity::kTime, column.unit) > 0);
  if (!known || no_length) assign(column, Role::kOther);
  if (column.role == Role::kTime && column.match == Match::kPlain) column.stem = word;
  return column;
}

}  // namespace fcl_curves::io::detail
