#include "obstacle/prepared_octree.h"

#include "obstacle/merged_cells.h"
#include "obstacle/octree.h"

namespace fcl_curves::detail {

OctreeSnapshot::OctreeSnapshot(std::shared_ptr<const FlatOctree> cells, double resolution,
                               Cells form)
    : cells_(std::move(cells)), resolution_(resolution) {
  if (form == Cells::kSingle) return;
  single_ = std::make_unique<OctreeSnapshot>(cells_, resolution, Cells::kSingle);
}

CellTree OctreeSnapshot::build(UnknownSpace unknown_space) const {
  std::vector<CellBox> solid = cells_->solidCells(unknown_space);
  if (single_) solid = mergeCells(solid);
  return CellTree(std::move(solid));
}

std::intptr_t OctreeSnapshot::cellNear(std::intptr_t primitive_id, const Eigen::Vector3d& p) const {
  if (primitive_id < 0) return -1;
  const OctreeSnapshot& form = (primitive_id & 2) != 0 ? singleCells() : *this;
  const auto unknown_space =
      (primitive_id & 1) != 0 ? UnknownSpace::kOccupied : UnknownSpace::kFree;
  const CellTree::Node& node = form.tree(unknown_space).nodes()[primitive_id / 4 / kFloatLanes];
  const auto lane = static_cast<int>(primitive_id / 4 % kFloatLanes);
  const auto key = [&](const Floats& first, const Floats& end, double at) {
    const double place =
        std::min(end.lanes[lane] - 1.0, std::max(double{first.lanes[lane]}, at / resolution_));
    return static_cast<std::int32_t>(place + FlatOctree::kEdge) - FlatOctree::kEdge;
  };
  return cells_->idAt({key(node.lower.x, node.upper.x, p.x()),
                       key(node.lower.y, node.upper.y, p.y()),
                       key(node.lower.z, node.upper.z, p.z())});
}

SharedGeometry Octree::snapshot(const SharedGeometry& geometry) {
  const Octree live(*geometry, UnknownSpace::kFree);
  return std::make_shared<OctreeSnapshot>(std::make_shared<FlatOctree>(live.tree_),
                                          live.resolution_, OctreeSnapshot::Cells::kMerged);
}

Box PreparedOctree::outside(std::uint64_t side) const { return Octree::outside(side, resolution_); }

}  // namespace fcl_curves::detail
