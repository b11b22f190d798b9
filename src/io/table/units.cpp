#include "io/table/units.h"

#include <algorithm>
#include <cmath>

#include "io/cells.h"
#include "io/text.h"

namespace fcl_curves::io::detail {
namespace {

double perMetre(std::string_view unit) {
  if (isOneOf(unit, {"m", "meter", "meters", "metre", "metres"})) return 1;
  if (isOneOf(unit, {"dm", "decimeters", "decimetres"})) return 10;
  if (isOneOf(unit, {"cm", "centimeter", "centimeters", "centimetre", "centimetres"})) return 100;
  if (isOneOf(unit, {"mm", "millimeter", "millimeters", "millimetre", "millimetres"})) return 1000;
  if (isOneOf(unit, {"km", "kilometer", "kilometers", "kilometre", "kilometres"})) return 0.001;
  if (isOneOf(unit, {"ft", "feet"})) return 1 / 0.3048;
  if (isOneOf(unit, {"in", "inch", "inches"})) return 1 / 0.0254;
  return 0;
}

double perSecond(std::string_view unit) {
  if (isOneOf(unit, {"s", "sec", "secs", "second", "seconds"})) return 1;
  if (isOneOf(unit, {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"})) return 1e3;
  if (isOneOf(unit, {"us", "usec", "usecs", "\xC2\xB5s", "\xCE\xBCs", "\xB5s", "micros",
                     "microsecond", "microseconds"})) {
    return 1e6;
  }
  if (isOneOf(unit, {"ns", "nsec", "nsecs", "nanos", "nanosec", "nanosecs", "nanosecond",
                     "nanoseconds"})) {
    return 1e9;
  }
  return isOneOf(unit, {"min", "minutes"}) ? 1.0 / 60 : 0;
}

double perRadian(std::string_view unit) {
  if (isOneOf(unit, {"rad", "radian", "radians"})) return 1;
  return isOneOf(unit, {"deg", "degree", "degrees", "\xC2\xB0", "\xB0"}) ? 180 / M_PI : 0;
}

// Dashes and slashes stay within a word, so that "mm/s" and "yyyy-mm-dd" are no units.
std::vector<std::string> wordsOfProse(std::string_view line) {
  std::string text = lowerCase(line);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool decimal = text[i + 1] >= '0' && text[i + 1] <= '9';
    if (std::string_view(",;:=()[]{}\"'_#").find(text[i]) != std::string_view::npos ||
        (text[i] == '.' && !decimal)) {
      text[i] = ' ';
    }
  }
  const auto words = splitWords(text);
  return {words.begin(), words.end()};
}

bool namesValues(std::string_view word, Quantity quantity) {
  if (isOneOf(word, {"unit", "units"})) return true;
  if (quantity == Quantity::kTime)
    return isOneOf(word, {"t", "time", "times", "timestamp", "timestamps", "stamp", "stamps"});
  if (quantity == Quantity::kAngle)
    return isOneOf(word, {"angle", "angles", "yaw", "heading", "theta", "psi"});
  return isOneOf(word, {"x",         "xy",         "xyz",         "x/y/z",   "pos",    "position",
                        "positions", "coordinate", "coordinates", "coords",  "length", "lengths",
                        "distances", "dimensions", "values",      "columns", "all",    "data",
                        "points",    "waypoints",  "trajectory",  "path"});
}

}  // namespace

std::string bareUnit(std::string_view text) {
  text = trim(text);
  const bool wrapped = text.size() >= 2 && (text.front() == '[' || text.front() == '(');
  std::string unit = lowerCase(wrapped ? trim(text.substr(1, text.size() - 2)) : text);
  const std::vector<std::string> words = wordsOfProse(unit);
  if (words.size() > 1 && isOneOf(words[words.size() - 2], {"in", "unit", "units", "all"}))
    return words.back();
  return unit;
}

double unitsPer(Quantity quantity, std::string_view unit) {
  if (quantity == Quantity::kLength) return perMetre(unit);
  return quantity == Quantity::kTime ? perSecond(unit) : perRadian(unit);
}

bool isUnit(std::string_view cell) {
  const std::string unit = bareUnit(cell);
  return perMetre(unit) > 0 || perSecond(unit) > 0;
}

std::vector<UnitMention> unitsMentioned(std::string_view line, Quantity quantity) {
  const std::vector<std::string> words = wordsOfProse(line);
  const bool about_values =
      std::any_of(words.begin(), words.end(),
                  [&](const std::string& word) { return namesValues(word, quantity); }) ||
      std::all_of(words.begin(), words.end(), isUnit);
  const auto word_at = [&](std::size_t i) {
    return i < words.size() ? std::string_view(words[i]) : std::string_view();
  };
  std::vector<UnitMention> mentions;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (unitsPer(quantity, words[i]) == 0) continue;
    const std::string_view before = i > 0 ? word_at(i - 1) : "";
    const std::string_view after = word_at(i + 1);
    const bool announced = isOneOf(before, {"unit", "units"});
    // These are also ordinary words and letters.
    if (words[i] == "in" && !(announced && after.empty())) continue;
    if (isOneOf(words[i], {"m", "s", "us", "min", "second"}) && !announced && before != "in")
      continue;
    const bool of_one_value = parseCell(before) || parseCell(after);
    const bool in_date = isOneOf(before, {"hh", "dd", "yy", "yyyy"}) || after == "dd";
    if (!announced && (of_one_value || in_date || after == "per")) continue;
    mentions.push_back({words[i], about_values});
  }
  return mentions;
}

}  // namespace fcl_curves::io::detail
