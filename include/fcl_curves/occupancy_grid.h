#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <fcl/geometry/collision_geometry.h>

namespace fcl_curves {
namespace detail {
class CellPyramid;
class Grid;
}  // namespace detail

/// How the per cent values of an OccupancyGrid are read. What lies between the two is unknown.
struct OccupancyThresholds {
  int free = 25;      ///< A cell is free up to this value,
  int occupied = 65;  ///< and occupied from this one.
};

/// A two-dimensional map as an obstacle for curves, bodies and robots. Cell (column, row) is the
/// square from (column, row) to (column + 1, row + 1) times the resolution, and a column of
/// unlimited height. The map's origin is the pose of its fcl::CollisionObjectd. Unknown cells, and
/// all that lies outside the map, follow UnknownSpace.
///
/// It never changes, so threads, copies and worlds share its cells. FCL's calls throw
/// std::invalid_argument if the other geometry is no curve or swept body.
class OccupancyGrid final : public fcl::CollisionGeometryd {
 public:
  enum class Cell { kFree, kOccupied, kUnknown };

  /// Takes the `data` of a nav_msgs/OccupancyGrid: row after row from row 0, each value a per cent
  /// or -1 for unknown. Throws std::invalid_argument for any other value, a size that does not
  /// match, or more than 2^30 cells once each side is rounded up to a power of two.
  OccupancyGrid(std::size_t width, std::size_t height, double resolution,
                const std::vector<std::int8_t>& occupancy, OccupancyThresholds thresholds = {});

  std::size_t width() const { return width_; }
  std::size_t height() const { return height_; }
  double resolution() const { return resolution_; }

  /// kUnknown outside the map.
  Cell cell(std::size_t column, std::size_t row) const;

  fcl::OBJECT_TYPE getObjectType() const override;

  /// The box is all of space, since what lies outside the map may count as occupied.
  void computeLocalAABB() override {}

 private:
  friend class detail::Grid;

  std::size_t width_;
  std::size_t height_;
  double resolution_;
  std::shared_ptr<const detail::CellPyramid> occupied_;
  std::shared_ptr<const detail::CellPyramid> not_free_;
};

}  // namespace fcl_curves
