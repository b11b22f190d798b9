// OccupancyGrid and PointCloud as FCL sees them. To FCL they are of an unknown type, as curves are,
// so its calls reach our entries in its tables.

#include "plugin/map_geometries.h"

#include <stdexcept>

#include "math/require.h"
#include "obstacle/cloud.h"
#include "obstacle/grid.h"
#include "plugin/registration.h"

namespace fcl_curves {
namespace detail {

void refuseGridOrCloud(const fcl::CollisionGeometryd& geometry) {
  const bool is_grid = Grid::matches(geometry.getNodeType(), geometry);
  if (!is_grid && !Cloud::matches(geometry.getNodeType(), geometry)) return;
  refuse(is_grid ? "OccupancyGrid" : "PointCloud",
         "FCL's calls can check it against a curve or a swept body only");
}

namespace {

// With our entries in FCL's tables, every call on an unsupported pair throws. Where they cannot be
// put there, our own queries still work, and objectTypeOfMap() throws in FCL's.
void registerIfPossible() {
  try {
    registerWithFcl();
  } catch (const std::runtime_error&) {
    return;
  }
}

fcl::OBJECT_TYPE objectTypeOfMap(const fcl::CollisionGeometryd& geometry) {
  if (!isRegistered()) refuseGridOrCloud(geometry);
  return fcl::OT_UNKNOWN;
}

// The pad is for FCL's treatment of poses, as in CurveGeometry::computeLocalAABB.
void setBoxOfMap(fcl::CollisionGeometryd& geometry, const Eigen::AlignedBox3d& box) {
  const double pad = 2e-12 * magnitude(box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()));
  geometry.aabb_local.min_ = box.min().array() - pad;
  geometry.aabb_local.max_ = box.max().array() + pad;
  geometry.aabb_center = box.center();
  geometry.aabb_radius = 0.505 * box.sizes().norm() + pad;
}

void requireGridSize(std::size_t width, std::size_t height, std::size_t values) {
  const std::string size = std::to_string(width) + " by " + std::to_string(height) + " cells";
  if (width == 0 || height == 0) refuse("OccupancyGrid", "a grid of " + size + " is empty");
  if (CellPyramid::bitsFor(width) + CellPyramid::bitsFor(height) > CellPyramid::kMostBits) {
    refuse("OccupancyGrid", "a grid of " + size + " is too large; cut it into several");
  }
  if (values != width * height) {
    refuse("OccupancyGrid", size + " were given " + std::to_string(values) + " values");
  }
}

std::vector<double> oneRadiusForAll(double radius) {
  requireNonNegative("PointCloud", "the radius", radius);
  return {radius};
}

std::shared_ptr<const PointTree> treeWithRadii(std::vector<Eigen::Vector3d> points,
                                               std::vector<double> radii) {
  if (radii.size() != points.size()) {
    refuse("PointCloud", std::to_string(points.size()) + " points were given " +
                             std::to_string(radii.size()) + " radii");
  }
  return std::make_shared<PointTree>(std::move(points), std::move(radii));
}

}  // namespace
}  // namespace detail

OccupancyGrid::OccupancyGrid(std::size_t width, std::size_t height, double resolution,
                             const std::vector<std::int8_t>& occupancy,
                             OccupancyThresholds thresholds)
    : width_(width), height_(height), resolution_(resolution) {
  using detail::CellPyramid;
  detail::requireGridSize(width, height, occupancy.size());
  detail::requirePositive("OccupancyGrid", "the resolution", resolution);
  detail::requireFinite("OccupancyGrid", "the longer side",
                        resolution * static_cast<double>(std::max(width, height)));
  if (thresholds.free < 0 || thresholds.free >= thresholds.occupied || thresholds.occupied > 100) {
    detail::refuse("OccupancyGrid", "the thresholds must have 0 <= free < occupied <= 100");
  }

  // By a value's byte: bit 0 if it is occupied, bit 8 if it is not free, bit 16 if it is invalid.
  std::array<std::uint32_t, 256> meaning{};
  for (int value = 0; value < 256; ++value) {
    meaning[value] = value == 255                   ? 0x100
                     : value > 100                  ? 0x10000
                     : value >= thresholds.occupied ? 0x101
                     : value > thresholds.free      ? 0x100
                                                    : 0;
  }
  const std::size_t tiles_in_row = CellPyramid::tilesFor(width);
  std::vector<std::uint64_t> occupied(tiles_in_row * CellPyramid::tilesFor(height));
  std::vector<std::uint64_t> not_free(occupied.size());
  for (std::size_t y = 0; y < height; ++y) {
    for (std::size_t x = 0; x < width; x += 8) {
      const std::int8_t* const values = &occupancy[y * width + x];
      std::uint64_t bits = 0;
      for (std::size_t i = 0; i < std::min<std::size_t>(8, width - x); ++i) {
        bits |= meaning[static_cast<std::uint8_t>(values[i])] << i;
      }
      if (bits >> 16 != 0) {
        const int i = __builtin_ctzll(bits >> 16);
        detail::refuseValue("OccupancyGrid",
                            "cell (" + std::to_string(x + i) + ", " + std::to_string(y) + ")",
                            values[i], "from 0 to 100, or -1 for unknown");
      }
      occupied[y / 8 * tiles_in_row + x / 8] |= (bits & 0xff) << 8 * (y % 8);
      not_free[y / 8 * tiles_in_row + x / 8] |= (bits >> 8) << 8 * (y % 8);
    }
  }
  const bool all_known = occupied == not_free;
  occupied_ = std::make_shared<CellPyramid>(width, height, std::move(occupied));
  not_free_ =
      all_known ? occupied_ : std::make_shared<CellPyramid>(width, height, std::move(not_free));

  const Eigen::Vector3d far = Eigen::Vector3d::Constant(4 * detail::kHuge);
  detail::setBoxOfMap(*this, {-far, far});
  detail::registerIfPossible();
}

OccupancyGrid::Cell OccupancyGrid::cell(std::size_t column, std::size_t row) const {
  if (column >= width_ || row >= height_) return Cell::kUnknown;
  if (occupied_->contains(column, row)) return Cell::kOccupied;
  return not_free_->contains(column, row) ? Cell::kUnknown : Cell::kFree;
}

fcl::OBJECT_TYPE OccupancyGrid::getObjectType() const { return detail::objectTypeOfMap(*this); }

PointCloud::PointCloud(std::vector<Eigen::Vector3d> points, double radius)
    : tree_(
          std::make_shared<detail::PointTree>(std::move(points), detail::oneRadiusForAll(radius))) {
  prepareForFcl();
}

PointCloud::PointCloud(std::vector<Eigen::Vector3d> points, std::vector<double> radii)
    : tree_(detail::treeWithRadii(std::move(points), std::move(radii))) {
  prepareForFcl();
}

void PointCloud::prepareForFcl() {
  const Eigen::AlignedBox3d origin(Eigen::Vector3d::Zero(), Eigen::Vector3d::Zero());
  detail::setBoxOfMap(*this, detail::Cloud(*this, UnknownSpace::kFree).bounds().value_or(origin));
  detail::registerIfPossible();
}

const std::vector<Eigen::Vector3d>& PointCloud::points() const { return tree_->points(); }

double PointCloud::radius(std::size_t index) const {
  if (index >= points().size()) throw std::out_of_range("PointCloud: there is no such point");
  return tree_->radius(index);
}

fcl::OBJECT_TYPE PointCloud::getObjectType() const { return detail::objectTypeOfMap(*this); }

}  // namespace fcl_curves
