#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/table.h"

// Sorts a table's rows into vehicles. Both mistakes can hide a collision: merged vehicles are not
// compared with each other, and a path that is split loses the lines between its parts. So a column
// such as "name", which may label vehicles or waypoints, is judged by how its values run.

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxVehicles = 100'000;

struct VehicleRows {
  std::string id;  ///< Empty if the table does not tell vehicles apart.
  std::vector<std::size_t> rows;
};

class VehicleLabels {
 public:
  /// Keeps a reference to the table.
  explicit VehicleLabels(Table& table);

  /// Takes the labels of the table's current row.
  void addRow();

  /// In the order of the file. `times` has one for each row, or none. Refuses what is ambiguous.
  std::vector<VehicleRows> vehicles(const std::vector<Eigen::Vector3d>& points,
                                    const std::vector<double>& times);

 private:
  struct Labels {
    std::size_t column = 0;
    std::map<std::string, std::uint32_t> numbers;
    std::vector<const std::string*> texts;  // By number.
    std::vector<std::uint32_t> of_row;
  };

  [[noreturn]] void refuseAsAmbiguous(std::size_t column) const;
  bool tellsVehiclesApart(const Labels& labels, const std::vector<VehicleRows>& so_far,
                          const std::vector<double>& times) const;
  std::vector<VehicleRows> split(const std::vector<VehicleRows>& so_far,
                                 const Labels& labels) const;

  Table& table_;
  std::vector<Labels> columns_;  // The surest first.
  // The first cells of each column that is not understood.
  std::map<std::size_t, std::vector<std::string_view>> samples_;
  std::size_t rows_ = 0;
};

}  // namespace fcl_curves::io::detail
