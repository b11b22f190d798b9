#include "obstacle/stand_ins.h"

#include <map>

#include <fcl/geometry/octree/octree.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/halfspace.h>
#include <fcl/geometry/shape/plane.h>

namespace fcl_curves::detail {

std::optional<std::vector<fcl::CollisionObjectd>> cellsAsBoxes(
    const fcl::CollisionGeometryd& geometry) {
  if (geometry.getNodeType() != fcl::GEOM_OCTREE) return std::nullopt;
  std::map<double, std::shared_ptr<fcl::Boxd>> cubes;
  std::vector<fcl::CollisionObjectd> cells;
  for (const std::array<double, 6>& cell : static_cast<const fcl::OcTreed&>(geometry).toBoxes()) {
    std::shared_ptr<fcl::Boxd>& cube = cubes[cell[3]];
    if (!cube) cube = std::make_shared<fcl::Boxd>(cell[3], cell[3], cell[3]);
    cells.emplace_back(cube, fcl::Transform3d(Eigen::Translation3d(cell[0], cell[1], cell[2])));
  }
  return cells;
}

std::optional<Boundary> boundaryOf(const fcl::CollisionGeometryd& geometry) {
  const auto of = [](const auto& flat, bool is_filled) {
    return Boundary{flat.n.normalized(), flat.d / flat.n.squaredNorm() * flat.n, is_filled};
  };
  const fcl::NODE_TYPE type = geometry.getNodeType();
  if (type == fcl::GEOM_PLANE) return of(static_cast<const fcl::Planed&>(geometry), false);
  if (type == fcl::GEOM_HALFSPACE) return of(static_cast<const fcl::Halfspaced&>(geometry), true);
  return std::nullopt;
}

}  // namespace fcl_curves::detail
