#include "io/cells.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace fcl_curves::io::detail {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

std::size_t findUnquoted(std::string_view line, char wanted) {
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    if (line[i] == wanted && !quoted) return i;
  }
  return kNone;
}

std::string_view unquoted(std::string_view cell) {
  cell = trim(cell);
  const bool quoted = cell.size() >= 2 && cell.front() == '"' && cell.back() == '"';
  return quoted ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

// MATLAB ends its rows with a semicolon, whatever separates the cells.
std::string_view withoutRowEnd(std::string_view line) {
  const std::string_view text = trim(line);
  return !text.empty() && text.back() == ';' ? text.substr(0, text.size() - 1) : line;
}

}  // namespace

char separatorOf(std::string_view line) {
  line = trim(withoutRowEnd(line));
  if (findUnquoted(line, ';') != kNone) return ';';
  const char blank = findUnquoted(line, '\t') != kNone ? '\t' : ' ';
  if (findUnquoted(line, ',') == kNone) return blank;
  // In "1,5 2,5" the commas are decimal ones, and in "1, 5, 2, 5" they are not.
  const Cells words = splitCells(line, ' ');
  const bool decimal = words.size() > 1 && countNumbers(words) == words.size();
  return decimal ? blank : ',';
}

void splitCells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  if (separator != ';') line = withoutRowEnd(line);
  while (cells.size() <= kMaxColumns) {
    if (separator == ' ') {
      const std::string_view word = takeWord(line);
      if (word.empty()) return;
      if (!cells.empty() && (word.front() == '[' || word.front() == '(')) {
        // A unit belongs to the name before it, and may have several words.
        const char close = word.front() == '[' ? ']' : ')';
        if (word.find(close) == kNone && line.find(close) != kNone)
          line.remove_prefix(line.find(close) + 1);
        const char* start = cells.back().data();
        cells.back() = {start, static_cast<std::size_t>(line.data() - start)};
      } else {
        cells.push_back(unquoted(word));
      }
    } else {
      const std::size_t end = findUnquoted(line, separator);
      cells.push_back(unquoted(line.substr(0, end)));
      if (end == kNone) return;
      line.remove_prefix(end + 1);
    }
  }
}

Cells splitCells(std::string_view line, char separator) {
  Cells cells;
  splitCells(line, separator, cells);
  return cells;
}

std::size_t widthOf(const Cells& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

std::optional<double> parseCell(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  if (comma == kNone) return parseNumber(cell);
  if (comma == 0 || comma + 1 == cell.size()) return std::nullopt;
  std::string pointed(cell);
  pointed[comma] = '.';
  return parseNumber(pointed);
}

double cellNumber(std::string_view cell, std::string_view what, const Place& place) {
  const std::optional<double> value = parseCell(cell);
  return value && std::abs(*value) <= 1e50 ? *value : place.number(cell, what);
}

std::size_t countNumbers(const Cells& cells) {
  return std::count_if(cells.begin(), cells.end(),
                       [](std::string_view cell) { return parseCell(cell).has_value(); });
}

std::optional<std::string_view> commentOf(std::string_view line) {
  line = trim(line);
  // A spreadsheet's error value in the first column is a broken row.
  for (const char* error :
       {"#N/A", "#NV", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (startsWith(line, error)) return std::nullopt;
  }
  if (!startsWith(line, "#") && !startsWith(line, "%") && !startsWith(line, "//") &&
      !startsWith(line, "```")) {
    return std::nullopt;
  }
  return trim(line.substr(std::min(line.find_first_not_of("#%/`"), line.size())));
}

std::string_view withoutComment(std::string_view line) {
  const std::size_t mark = line.find('#') == kNone ? kNone : findUnquoted(line, '#');
  const bool spaced =
      mark != kNone && mark > 0 && (line[mark - 1] == ' ' || line[mark - 1] == '\t');
  return spaced && commentOf(line.substr(mark)) ? line.substr(0, mark) : line;
}

}  // namespace fcl_curves::io::detail
