// Reads a table with one polynomial piece in each row, as Crazyswarm and uav_trajectories write it.

#include <algorithm>
#include <array>

#include "io/polynomial_pieces.h"
#include "io/table/table.h"
#include "io/track.h"

namespace fcl_curves::io::detail {

Trajectory readPolynomials(Table& table, const TrajectoryOptions& options) {
  constexpr std::size_t kYawAxis = 3;
  const auto duration = table.find(Role::kDuration);
  if (!duration) table.headerPlace().fail("the column 'duration' is missing");
  std::size_t size = 0;
  std::vector<std::size_t> ids;
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    const Column& column = table.columns()[i];
    if (column.role == Role::kCoefficient && column.axis != kYawAxis)
      size = std::max(size, column.power + 1);
    if (column.role == Role::kId && (column.match != Match::kPossible || column.name == "name"))
      ids.push_back(i);
  }
  std::vector<std::array<std::size_t, 3>> columns(size);
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto column = table.find(Role::kCoefficient, axis, k);
      if (!column) {
        table.headerPlace().fail("the column '" + std::string(1, "xyz"[axis]) + "^" +
                                 std::to_string(k) + "' is missing");
      }
      columns[k][axis] = *column;
    }
  }
  std::vector<std::size_t> yaw_columns;
  while (const auto column = table.find(Role::kCoefficient, kYawAxis, yaw_columns.size()))
    yaw_columns.push_back(*column);
  // It is not clear whether the coefficients would be on that clock too.
  if (unitsPerStandard(table.columns()[*duration], table.headerPlace()) != 1) {
    table.headerPlace().fail("the durations of polynomials must be in seconds");
  }
  PolynomialPieces pieces;
  std::optional<std::string> first_vehicle;
  while (table.next()) {
    std::string vehicle;
    for (const std::size_t id : ids) {
      table.markRead(id);
      vehicle += table.label(id) + '\n';
    }
    if (!first_vehicle) first_vehicle = vehicle;
    if (vehicle != *first_vehicle) {
      table.place().fail(
          "polynomials with vehicle ids are not supported; give each vehicle a file, or pick one "
          "with --select " +
          table.columns()[ids.front()].name + "=VALUE");
    }
    PolynomialPiece piece{table.number(*duration), {}};
    for (const auto& [x, y, z] : columns) {
      piece.coefficients.push_back({table.number(x), table.number(y), table.number(z)});
    }
    std::vector<double> yaw;
    yaw.reserve(yaw_columns.size());
    for (const std::size_t column : yaw_columns) yaw.push_back(table.numberOrNan(column));
    pieces.add(std::move(piece), std::move(yaw), table.place());
  }
  Trajectory trajectory = std::move(pieces).trajectory();
  trajectory.notes = table.notes();
  return withOptionsApplied(std::move(trajectory), options);
}

}  // namespace fcl_curves::io::detail
