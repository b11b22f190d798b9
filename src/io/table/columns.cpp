// Decides between columns that claim the same meaning.

#include "io/table/columns.h"

#include <algorithm>
#include <map>
#include <utility>

#include "io/cells.h"

namespace fcl_curves::io::detail {
namespace {

// The columns of one position or quaternion.
struct ColumnVector {
  const Column* first = nullptr;
  unsigned axes = 0;  // One bit for each.

  bool has(unsigned wanted) const { return (axes & wanted) == wanted; }
};

constexpr unsigned kXy = 0b0011;
constexpr unsigned kZw = 0b1100;

// Those that have at least these axes. Plain names have no stem, and so make one vector.
std::vector<ColumnVector> vectorsOf(const Columns& columns, Role role, unsigned axes) {
  std::map<std::string_view, std::size_t> by_stem;
  std::vector<ColumnVector> vectors;
  for (const Column& column : columns) {
    if (column.role != role) continue;
    const auto [entry, is_new] = by_stem.try_emplace(column.stem, vectors.size());
    if (is_new) vectors.push_back({&column});
    vectors[entry->second].axes |= 1U << column.axis;
  }
  vectors.erase(std::remove_if(vectors.begin(), vectors.end(),
                               [&](const ColumnVector& vector) { return !vector.has(axes); }),
                vectors.end());
  return vectors;
}

template <typename Keep>
void keepOnly(Columns& columns, Role role, Keep keep) {
  for (Column& column : columns) {
    if (column.role == role && !keep(column))
      column.lost_role = std::exchange(column.role, Role::kOther);
  }
}

bool namesOtherCoordinates(const Columns& columns) {
  return !vectorsOf(columns, Role::kStart, kXy).empty() ||
         !vectorsOf(columns, Role::kCoefficient, kXy).empty();
}

// Returns the name of one of the chosen columns, or "".
std::string choosePosition(Columns& columns, const Place& place, std::vector<std::string>& notes) {
  std::vector<ColumnVector> vectors = vectorsOf(columns, Role::kPosition, kXy);
  std::stable_sort(
      vectors.begin(), vectors.end(),
      [](const ColumnVector& a, const ColumnVector& b) { return a.first->match > b.first->match; });
  if (vectors.empty() ||
      (vectors[0].first->match != Match::kPlain && namesOtherCoordinates(columns))) {
    keepOnly(columns, Role::kPosition, [](const Column& c) { return c.match == Match::kPlain; });
    return "";
  }
  const Column chosen = *vectors[0].first;
  if (vectors.size() > 1 && vectors[1].first->match == chosen.match) {
    place.fail("both " + quote(chosen.written) + " and " + quote(vectors[1].first->written) +
               " are positions; choose one with --columns x=NAME,y=NAME,z=NAME");
  }
  if (chosen.match == Match::kPossible) {
    notes.push_back("the position is taken from " + quote(chosen.written) +
                    " and its other axes; --columns says otherwise");
  }
  // A plain z completes any x and y.
  const bool flat = !vectors[0].has(0b100);
  keepOnly(columns, Role::kPosition, [&](const Column& c) {
    return c.stem == chosen.stem || (flat && c.axis == 2 && c.match == Match::kPlain);
  });
  return chosen.name;
}

void chooseClock(Columns& columns) {
  const auto is_time = [](const Column& c) { return c.role == Role::kTime; };
  for (Column& column : columns) {
    if (!is_time(column) || !isOneOf(column.unit, {"nsec", "nsecs", "nanosec", "nanosecs"}))
      continue;
    const bool has_seconds = std::any_of(columns.begin(), columns.end(), [&](const Column& c) {
      return is_time(c) && c.stem == column.stem && unitsPer(Quantity::kTime, c.unit) == 1;
    });
    if (has_seconds) column.role = Role::kNanoseconds;
  }
  // As in ArduPilot's "timestamp,TimeUS", the second repeats the first in another unit.
  const bool has_bare_clock = std::any_of(columns.begin(), columns.end(), [&](const Column& c) {
    return is_time(c) && c.match == Match::kPlain && c.unit.empty();
  });
  keepOnly(columns, Role::kTime,
           [&](const Column& c) { return !has_bare_clock || c.unit.empty() || c.unit_stated; });
  const Column* best = nullptr;
  for (const Column& column : columns) {
    const bool is_clock = is_time(column) || column.role == Role::kWait;
    if (is_clock && (best == nullptr || column.match > best->match)) best = &column;
  }
  if (best == nullptr) return;
  keepOnly(columns, Role::kTime,
           [&](const Column& c) { return &c == best || c.match == Match::kPlain; });
  keepOnly(columns, Role::kNanoseconds, [&](const Column& c) { return c.stem == best->stem; });
}

// The likeliest, and of those the one whose name starts most like the position's.
const Column* likeliest(const std::vector<const Column*>& rivals, const std::string& position) {
  const auto score = [&](const Column* c) {
    const auto shared =
        std::mismatch(position.begin(), position.end(), c->name.begin(), c->name.end()).first;
    return std::pair(c->match, shared - position.begin());
  };
  const auto best = std::max_element(rivals.begin(), rivals.end(),
                                     [&](auto* a, auto* b) { return score(a) < score(b); });
  return best == rivals.end() ? nullptr : *best;
}

void chooseOne(Columns& columns, Role role, std::size_t axis, const std::string& position) {
  std::vector<const Column*> rivals;
  for (const Column& column : columns) {
    if (column.role == role && column.axis == axis) rivals.push_back(&column);
  }
  const Column* best = likeliest(rivals, position);
  keepOnly(columns, role, [&](const Column& c) { return c.axis != axis || &c == best; });
}

void chooseQuaternion(Columns& columns, const std::string& position) {
  std::vector<const Column*> rivals;
  for (const ColumnVector& vector : vectorsOf(columns, Role::kQuaternion, kZw))
    rivals.push_back(vector.first);
  const Column* best = likeliest(rivals, position);
  keepOnly(columns, Role::kQuaternion,
           [&](const Column& c) { return best != nullptr && c.stem == best->stem; });
  for (std::size_t axis = 0; axis < 4; ++axis)
    chooseOne(columns, Role::kQuaternion, axis, position);
}

}  // namespace

std::optional<Quantity> Column::quantity() const {
  switch (role) {
    case Role::kPosition:
    case Role::kStart:
    case Role::kEnd:
    case Role::kArcLength:
      return Quantity::kLength;
    case Role::kCoefficient:
      return axis < 3 ? Quantity::kLength : Quantity::kAngle;
    case Role::kTime:
    case Role::kNanoseconds:
    case Role::kWait:
    case Role::kDuration:
      return Quantity::kTime;
    case Role::kAngle:
      return Quantity::kAngle;
    default:
      return std::nullopt;
  }
}

Columns columnsOf(std::string_view header) {
  const Cells cells = splitCells(header, separatorOf(header));
  Columns columns;
  for (std::size_t i = 0; i < widthOf(cells); ++i) {
    // A spreadsheet takes a commented header's mark for a part of a name, and quotes or moves it.
    columns.push_back(columnNamed(commentOf(cells[i]).value_or(cells[i])));
  }
  return columns;
}

bool namesCoordinates(const Columns& columns) {
  return !vectorsOf(columns, Role::kPosition, kXy).empty() || namesOtherCoordinates(columns);
}

void chooseAmongRivals(Columns& columns, const Place& place, std::vector<std::string>& notes) {
  const std::string position = choosePosition(columns, place, notes);
  chooseClock(columns);
  chooseQuaternion(columns, position);
  for (std::size_t axis = 0; axis < 3; ++axis) chooseOne(columns, Role::kAngle, axis, position);
  for (std::size_t axis = 0; axis < 9; ++axis) chooseOne(columns, Role::kRotation, axis, position);
  chooseOne(columns, Role::kFrame, 0, position);
}

double unitsPerStandard(const Column& column, const Place& place) {
  const std::optional<Quantity> quantity = column.quantity();
  if (!quantity || column.unit.empty() || column.unit == "-") return 1;
  const double factor = unitsPer(*quantity, column.unit);
  if (factor == 0) {
    place.fail("the column " + quote(column.name) + " has the unit " + quote(column.unit) +
               "; use " +
               (quantity == Quantity::kTime     ? "s, ms, us, ns or min"
                : quantity == Quantity::kLength ? "m, cm, mm, km, ft or in"
                                                : "rad or deg"));
  }
  return factor;
}

bool mightBeHeight(const Column& column) {
  if (column.role != Role::kOther) return false;
  const std::vector<std::string> words = wordsOfName(column.written);
  return std::any_of(words.begin(), words.end(), [](const std::string& word) {
    return isOneOf(word, {"z", "h", "up", "down", "alt", "altitude", "height", "elevation", "depth",
                          "hgt", "elev", "agl", "amsl"});
  });
}

}  // namespace fcl_curves::io::detail
