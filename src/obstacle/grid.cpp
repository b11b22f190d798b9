#include "obstacle/grid.h"

namespace fcl_curves::detail {

// The half-space beyond one edge of the map.
Box Grid::outside(std::uint64_t side) const {
  Box box{Eigen::Vector3d::Constant(-kEndless), Eigen::Vector3d::Constant(kEndless)};
  const auto axis = static_cast<Eigen::Index>(side / 2);
  if (side % 2 == 0) {
    box.upper[axis] = 0;
  } else {
    box.lower[axis] = resolution_ * static_cast<double>(axis == 0 ? grid_.width() : grid_.height());
  }
  return box;
}

// The gap to the arc's box rules most children out before they are bounded. While few are left,
// one that is still larger than the arc is opened at once, so the search enters the tree at the
// parts that matter. Rounding: each gap errs by a few kEps of the arc's coordinates, which its
// rounding error covers, and of itself.
int Grid::children(Part part, const Arc& arc, double reach, Children& near) const {
  const Eigen::Vector2d center = arc.center().head<2>();
  const Eigen::Vector2d half(arc.halfExtent(0), arc.halfExtent(1));
  const Eigen::Vector2d low = center - half;
  const Eigen::Vector2d high = center + half;
  const double reach2 = square(std::max(reach, 0.0)) * (1 + 16 * kEps);
  const double size2 = squaredSize(arc);

  int count = 0;
  const auto open = [&](CellPyramid::Node node) {
    CellPyramid::Nodes parts;
    const int found = cells_.children(node, parts);
    for (int i = 0; i < found; ++i) {
      const CellRange r = cells_.range(parts[i]);
      const Eigen::Vector2d first = resolution_ * Eigen::Vector2d(r.x0, r.y0);
      const Eigen::Vector2d last = resolution_ * Eigen::Vector2d(r.x1 + 1, r.y1 + 1);
      const double gap2 = (first - high).cwiseMax(low - last).cwiseMax(0.0).squaredNorm();
      near[count] = {nullptr, parts[i]};
      count += gap2 > reach2 ? 0 : 1;
    }
  };

  open(part.code);
  for (int i = 0; i < count && count < 4;) {
    const CellPyramid::Node node = near[i].code;
    if (isPrimitive(near[i]) || (count > 1 && cells_.isInOneTile(node)) ||
        !(squaredDiagonal(node) > size2)) {
      ++i;
    } else {
      near[i] = near[--count];
      open(node);
    }
  }
  return count;
}

}  // namespace fcl_curves::detail
