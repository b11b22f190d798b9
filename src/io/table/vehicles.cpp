#include "io/table/vehicles.h"

#include <algorithm>
#include <numeric>

#include "io/table/doubts.h"

namespace fcl_curves::io::detail {

VehicleLabels::VehicleLabels(Table& table) : table_(table) {
  for (const Match match : {Match::kPlain, Match::kLikely, Match::kPossible}) {
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
      const Column& column = table.columns()[i];
      if (column.role == Role::kId && column.match == match) columns_.emplace_back().column = i;
    }
  }
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    const Role role = table.columns()[i].role;
    if (role == Role::kOther || role == Role::kUnit) samples_[i] = {};
  }
}

void VehicleLabels::refuseAsAmbiguous(std::size_t column) const {
  const Column& named = table_.columns()[column];
  table_.headerPlace().fail(
      "the column " + quote(named.written) +
      " may name vehicles or parts of one path; say which with --columns id=" + named.name +
      " or --columns _=" + named.name);
}

void VehicleLabels::addRow() {
  constexpr std::size_t kSampleRows = 2000;
  if (++rows_ <= kSampleRows) {
    for (auto& [column, cells] : samples_) cells.push_back(table_.cell(column));
  }
  for (Labels& labels : columns_) {
    std::string label = table_.label(labels.column);
    if (label.empty() && table_.columns()[labels.column].match == Match::kPlain)
      table_.place().fail("the vehicle's id is missing");
    const auto [entry, is_new] = labels.numbers.try_emplace(
        std::move(label), static_cast<std::uint32_t>(labels.texts.size()));
    if (is_new) labels.texts.push_back(&entry->first);
    labels.of_row.push_back(entry->second);
  }
}

bool VehicleLabels::tellsVehiclesApart(const Labels& labels, const std::vector<VehicleRows>& so_far,
                                       const std::vector<double>& times) const {
  std::size_t changes = 0;  // From one row of a vehicle to its next.
  std::size_t ties = 0;
  std::size_t restarts = 0;
  for (const VehicleRows& vehicle : so_far) {
    for (std::size_t k = 1; k < vehicle.rows.size(); ++k) {
      const std::size_t before = vehicle.rows[k - 1];
      const std::size_t row = vehicle.rows[k];
      if (labels.of_row[row] == labels.of_row[before]) continue;
      ++changes;
      if (!times.empty() && times[row] == times[before]) ++ties;
      if (!times.empty() && times[row] < times[before]) ++restarts;
    }
  }
  const std::size_t count = labels.texts.size();
  if (changes == 0 || count == rows_) return false;
  const Column& column = table_.columns()[labels.column];
  if (column.match != Match::kPossible || restarts > 0) return true;
  const bool alternates = changes >= count && 3 * changes >= rows_;
  if (alternates && ties > 0) return true;
  if (2 * count > rows_) return false;
  const std::vector<std::string> words = wordsOfName(column.written);
  const bool names_something_else = words.size() > 1 || isOneOf(column.name, {"label", "tag"});
  if (alternates && !times.empty() && !names_something_else) return true;
  if (names_something_else && !alternates) return false;
  refuseAsAmbiguous(labels.column);
}

std::vector<VehicleRows> VehicleLabels::split(const std::vector<VehicleRows>& so_far,
                                              const Labels& labels) const {
  std::vector<VehicleRows> parts;
  for (const VehicleRows& vehicle : so_far) {
    std::map<std::uint32_t, std::size_t> by_label;
    for (const std::size_t row : vehicle.rows) {
      const auto [entry, is_new] = by_label.try_emplace(labels.of_row[row], parts.size());
      if (is_new) {
        const std::string& text = *labels.texts[entry->first];
        if (text.empty()) {
          table_.headerPlace().fail("the vehicle's id is missing in some rows of " +
                                    quote(table_.columns()[labels.column].written));
        }
        if (parts.size() == kMaxVehicles)
          table_.place().fail("the table has more than the limit of " +
                              counted(kMaxVehicles, "path"));
        parts.push_back({vehicle.id.empty() ? text : vehicle.id + " " + text, {}});
      }
      parts[entry->second].rows.push_back(row);
    }
  }
  return parts;
}

std::vector<VehicleRows> VehicleLabels::vehicles(const std::vector<Eigen::Vector3d>& points,
                                                 const std::vector<double>& times) {
  std::vector<VehicleRows> vehicles(1);
  vehicles[0].rows.resize(rows_);
  std::iota(vehicles[0].rows.begin(), vehicles[0].rows.end(), std::size_t{0});
  bool numbers_rows = false;
  for (const Labels& labels : columns_) {
    const Match match = table_.columns()[labels.column].match;
    const bool constant = labels.texts.size() == 1;
    const bool splits =
        (constant && match == Match::kPlain) || tellsVehiclesApart(labels, vehicles, times);
    if (splits) vehicles = split(vehicles, labels);
    if (splits || constant) table_.markRead(labels.column);
    numbers_rows =
        numbers_rows || (match != Match::kPossible && !constant && labels.texts.size() == rows_);
  }
  if (numbers_rows && vehicles[0].id.empty()) {
    table_.headerPlace().fail(
        "every row has an id of its own, which may number waypoints or vehicles; for waypoints put "
        "a _ for it in --columns, and for vehicles give one of them a second row");
  }
  for (const auto& [column, cells] : samples_) {
    if (vehicles.size() == 1 && labelsLookLikeVehicles(cells, points, times))
      refuseAsAmbiguous(column);
  }
  return vehicles;
}

}  // namespace fcl_curves::io::detail
