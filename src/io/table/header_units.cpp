// Finds the unit of columns that name none. Read as metres, a path in millimetres passes far from
// every obstacle, so any sign of another unit is either applied or refused.

#include <algorithm>
#include <utility>

#include "io/table/header.h"

namespace fcl_curves::io::detail {
namespace {

constexpr const char* kStateUnits = "state the unit with --columns, as in x[mm],y[mm],z[mm]";

std::vector<Column*> columnsMeasuring(Quantity quantity, Columns& columns) {
  // Beside positions, these are not read or do not place anything.
  const bool has_position = std::any_of(columns.begin(), columns.end(),
                                        [](const Column& c) { return c.role == Role::kPosition; });
  std::vector<Column*> found;
  for (Column& column : columns) {
    const bool aside =
        column.role == Role::kArcLength ||
        (has_position && quantity == Quantity::kLength && column.role != Role::kPosition);
    if (column.quantity() == quantity && !aside) found.push_back(&column);
  }
  return found;
}

bool lacksUnit(const Column* column) { return column->unit.empty(); }

void giveUnit(const std::vector<Column*>& columns, const std::string& unit, const char* source,
              Quantity quantity, TableHeader& header) {
  std::vector<std::string> names;
  for (Column* column : columns) {
    if (!lacksUnit(column)) continue;
    column->unit = unit;
    names.push_back(column->written);
  }
  if (!names.empty() && unitsPer(quantity, unit) != 1) {
    header.notes.push_back("the unit " + quote(unit) + " " + source + " is applied to " +
                           quotedList(names));
  }
}

// As in "x,y,z (mm)" or "x,y,z,yaw (mm)".
void spreadLastUnit(TableHeader& header) {
  const std::vector<Column*> lengths = columnsMeasuring(Quantity::kLength, header.columns);
  const auto lacking =
      static_cast<std::size_t>(std::count_if(lengths.begin(), lengths.end(), lacksUnit));
  if (lacking == 0) return;
  Column& last = header.columns.back();
  const bool cannot_be_length =
      last.isUnderstood() && last.quantity() != Quantity::kLength && last.role != Role::kUnit;
  if (lacking == lengths.size() && cannot_be_length && unitsPer(Quantity::kLength, last.unit) > 0) {
    return giveUnit(lengths, std::exchange(last.unit, ""), "after the last name", Quantity::kLength,
                    header);
  }
  for (const Column* column : lengths) {
    const double factor = unitsPer(Quantity::kLength, column->unit);
    if (column->unit_stated || factor == 0 || factor == 1) continue;
    // "z_mm" is more likely to speak of z alone.
    const bool in_name = column->name.find('_' + column->unit) != std::string::npos;
    if (column == lengths.back() && lacking + 1 == lengths.size() && !in_name)
      return giveUnit(lengths, column->unit, "after the last name", Quantity::kLength, header);
    header.place.fail(quote(column->written) + " has the unit " + quote(column->unit) + " and " +
                      quote((*std::find_if(lengths.begin(), lengths.end(), lacksUnit))->written) +
                      " has none, which is ambiguous; " + kStateUnits);
  }
}

void applyTitleUnit(Quantity quantity, TableHeader& header) {
  const std::vector<Column*> columns = columnsMeasuring(quantity, header.columns);
  if (std::none_of(columns.begin(), columns.end(), lacksUnit)) return;
  std::string unit;
  const Heading* doubtful = nullptr;
  for (const Heading& title : header.titles) {
    for (const UnitMention& mention : unitsMentioned(title.text, quantity)) {
      const double factor = unitsPer(quantity, mention.unit);
      if (!mention.about_values) {
        if (quantity == Quantity::kLength && factor != 1) doubtful = &title;
      } else if (unit.empty() || factor == unitsPer(quantity, unit)) {
        unit = mention.unit;
      } else if (quantity != Quantity::kAngle) {
        title.place.fail("the lines above the table name the units " + quote(unit) + " and " +
                         quote(mention.unit) + "; " + kStateUnits);
      }
    }
  }
  if (unit.empty() && doubtful != nullptr) {
    doubtful->place.fail(quote(doubtful->text) + " names a unit that may be the table's; " +
                         kStateUnits);
  }
  if (!unit.empty()) giveUnit(columns, unit, "in the title", quantity, header);
}

}  // namespace

void completeUnits(TableHeader& header) {
  spreadLastUnit(header);
  for (const Quantity quantity : {Quantity::kLength, Quantity::kTime, Quantity::kAngle})
    applyTitleUnit(quantity, header);
}

}  // namespace fcl_curves::io::detail
