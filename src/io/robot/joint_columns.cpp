#include "io/robot/joint_columns.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace fcl_curves::io::detail {
namespace {

using Holds = JointColumn::Holds;
using Words = std::vector<std::string>;

enum class Dimension { kAngle, kLength, kTime };

struct JointUnit {
  Dimension dimension;
  double factor;
};

const JointUnit* findJointUnit(const std::string& word) {
  static const std::map<std::string, JointUnit> units = [] {
    std::map<std::string, JointUnit> all;
    const auto add = [&](JointUnit unit, std::initializer_list<const char*> words) {
      for (const char* name : words) all[name] = unit;
    };
    add({Dimension::kAngle, 1}, {"rad", "radian", "radians"});
    add({Dimension::kAngle, M_PI / 180}, {"deg", "degree", "degrees", "\xC2\xB0", "\xB0"});
    add({Dimension::kLength, 1}, {"m"});
    add({Dimension::kLength, 1e-2}, {"cm"});
    add({Dimension::kLength, 1e-3}, {"mm"});
    add({Dimension::kTime, 1}, {"s", "sec", "secs", "seconds"});
    add({Dimension::kTime, 1e-3}, {"ms"});
    add({Dimension::kTime, 1e-6}, {"us", "\xC2\xB5s"});
    add({Dimension::kTime, 1e-9}, {"ns"});
    return all;
  }();
  const auto found = units.find(word);
  return found == units.end() ? nullptr : &found->second;
}

// In lower case, split at every sign.
Words headingWords(std::string_view text) {
  std::string spaced = lowerCase(text);
  for (char& c : spaced) {
    const bool letter = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0;
    if (!letter) c = ' ';
  }
  const std::vector<std::string_view> words = splitWords(spaced);
  return {words.begin(), words.end()};
}

// Finds the joint whose name is the longest run of the words, and takes that run out.
const Joint* takeJoint(Words& words, const Robot& robot) {
  const Joint* best = nullptr;
  Words best_name;
  for (const Link& link : robot.links()) {
    if (link.parent.empty() || link.joint.type == Joint::Type::kFixed) continue;
    const Words name = headingWords(link.joint.name);
    if (name.size() <= best_name.size() && name != best_name) continue;
    if (std::search(words.begin(), words.end(), name.begin(), name.end()) == words.end()) continue;
    // Names that differ in case or signs alone must be written exactly.
    best = name == best_name ? nullptr : &link.joint;
    best_name = name;
  }
  if (best == nullptr) return nullptr;
  const auto at = std::search(words.begin(), words.end(), best_name.begin(), best_name.end());
  words.erase(at, at + static_cast<std::ptrdiff_t>(best_name.size()));
  return best;
}

Holds jointQuantity(const Words& words) {
  Holds holds = Holds::kPosition;
  for (const std::string& word : words) {
    if (isOneOf(word, {"v", "vel", "velocity", "velocities", "speed", "qd", "dq", "dot"})) {
      holds = Holds::kVelocity;
    } else if (isOneOf(word, {"acc", "accel", "acceleration", "accelerations", "qdd", "ddq"})) {
      holds = Holds::kAcceleration;
    } else if (isOneOf(word, {"effort", "eff", "torque", "tau", "force"})) {
      return Holds::kHarmless;
    } else if (findJointUnit(word) == nullptr &&
               !isOneOf(word, {"q", "pos", "position", "positions", "angle", "value", "joint",
                               "joints", "state", "states", "in"}) &&
               !(holds == Holds::kAcceleration && isOneOf(word, {"2", "s2", "s\xC2\xB2"}))) {
      return Holds::kUnknown;
    }
  }
  return holds;
}

Holds otherQuantity(const Words& words) {
  const auto has = [&](std::initializer_list<std::string_view> choices) {
    return std::any_of(words.begin(), words.end(),
                       [&](const std::string& word) { return isOneOf(word, choices); });
  };
  if (words.empty()) return Holds::kHarmless;
  if (words.size() == 1 && has({"i", "n", "index", "idx", "row", "step", "seq", "point"})) {
    return Holds::kHarmless;
  }
  if (has({"nanosec", "nsec", "nsecs"})) return Holds::kNanoseconds;
  const bool bare_unit = words.size() == 1 && has({"sec", "secs", "seconds"});
  const bool timing = has({"time", "times", "stamp", "timestamp"}) || words[0] == "t" || bare_unit;
  return timing && !has({"step", "delta", "diff", "planning"}) ? Holds::kTime : Holds::kUnknown;
}

}  // namespace

std::string jointUnitIn(std::string_view text) {
  for (const std::string& word : headingWords(text)) {
    if (findJointUnit(word) != nullptr) return word;
  }
  return {};
}

JointColumn jointColumnNamed(std::string_view heading, const Robot& robot) {
  JointColumn column{std::string(heading)};
  column.negated = startsWith(heading, "-");
  for (const Link& link : robot.links()) {
    if (link.parent.empty() || link.joint.name != heading.substr(column.negated ? 1 : 0)) continue;
    column.holds = Holds::kPosition;
    column.joint = &link.joint;
    return column;
  }
  Words words = headingWords(heading);
  column.joint = takeJoint(words, robot);
  column.holds = column.joint != nullptr ? jointQuantity(words) : otherQuantity(words);
  const auto unit = std::find_if(words.begin(), words.end(), findJointUnit);
  if (unit != words.end()) column.unit = *unit;
  return column;
}

double factorOf(const JointColumn& column, const Place& place) {
  const double sign = column.negated ? -1 : 1;
  if (column.holds == Holds::kNanoseconds) return 1e-9;
  if (column.unit.empty()) return sign;
  const Dimension wanted = column.joint == nullptr                         ? Dimension::kTime
                           : column.joint->type == Joint::Type::kPrismatic ? Dimension::kLength
                                                                           : Dimension::kAngle;
  const JointUnit* const unit = findJointUnit(column.unit);
  if (unit == nullptr || unit->dimension != wanted) {
    place.fail("the unit " + quote(column.unit) + " does not fit the column " +
               quote(column.heading));
  }
  return sign * unit->factor;
}

}  // namespace fcl_curves::io::detail
