#pragma once

#include <typeinfo>

#include "fcl_curves/occupancy_grid.h"
#include "obstacle/box_bounds.h"
#include "obstacle/cell_pyramid.h"
#include "obstacle/shapes/box.h"

// An OccupancyGrid as an obstacle. Its primitives are rectangles of solid cells, as boxes without
// an end in z, and four half-spaces around the map where unknown space is solid. Since height plays
// no part, all bounds above the primitives are taken in the plane.

namespace fcl_curves::detail {

/// A part's code is a node of the CellPyramid, or kOutside with the number of a side.
class Grid {
 public:
  static constexpr bool kIsTree = true;

  Grid(const fcl::CollisionGeometryd& geometry, UnknownSpace unknown_space)
      : grid_(static_cast<const OccupancyGrid&>(geometry)),
        unknown_is_solid_(unknown_space == UnknownSpace::kOccupied),
        cells_(unknown_is_solid_ ? *grid_.not_free_ : *grid_.occupied_),
        resolution_(grid_.resolution()) {}

  static bool matches(fcl::NODE_TYPE type, const fcl::CollisionGeometryd& geometry) {
    return type == fcl::BV_UNKNOWN && typeid(geometry) == typeid(OccupancyGrid);
  }

  static SharedGeometry snapshot(const SharedGeometry& geometry) { return geometry; }
  static std::optional<Eigen::AlignedBox3d> bounds() { return std::nullopt; }

  template <typename Visit>
  void roots(Visit visit) const {
    if (cells_.root() != 0) visit(Part{nullptr, cells_.root()});
    if (!unknown_is_solid_) return;
    for (std::uint64_t side = 0; side < 4; ++side) {
      visit(Part{nullptr, kOutside | CellPyramid::kFilled | side});
    }
  }

  static bool isPrimitive(Part part) { return (part.code & CellPyramid::kFilled) != 0; }

  /// The index of the rectangle's first cell in the array that the grid was made from.
  std::intptr_t primitiveId(Part part) const {
    if ((part.code & kOutside) != 0) return -1;
    const CellRange range = cells_.range(part.code);
    return static_cast<std::intptr_t>(range.y0 * grid_.width() + range.x0);
  }

  Box primitive(Part part) const {
    if ((part.code & kOutside) != 0) return outside(part.code & 3);
    const CellRange r = cells_.range(part.code);
    return {{resolution_ * r.x0, resolution_ * r.y0, -kEndless},
            {resolution_ * (r.x1 + 1), resolution_ * (r.y1 + 1), kEndless}};
  }

  ConvexSet convexSet(Part part, const Region& region) const {
    return primitive(part).convexSet(region);
  }

  /// FCL has no shape for an endless column.
  static std::optional<Eigen::Vector3d> fclNearest(Part /*part*/, const Eigen::Vector3d& /*p*/,
                                                   fcl::GJKSolverType /*solver*/) {
    return std::nullopt;
  }

  // The arc is laid into the plane z = 0, where the direction that boxBounds picks then lies. The
  // box's height only has to leave its greatest depth as it is. Rounding: the centre and the half
  // sides err by kEps / 2 of themselves, and the bound by 6 kEps of the offset and of the size.
  FCL_CURVES_INLINE Quad lowerBounds(const Four<Part>& parts, const Four<Arc*>& four) const {
    if (((parts[0].code | parts[1].code | parts[2].code | parts[3].code) & kOutside) != 0) {
      return -kInfinity;
    }
    const FourArcs arcs(four);
    const Four<CellRange> ranges{cells_.range(parts[0].code), cells_.range(parts[1].code),
                                 cells_.range(parts[2].code), cells_.range(parts[3].code)};
    const Quad x0 = gather(ranges, [](const CellRange& r) -> double { return r.x0; });
    const Quad y0 = gather(ranges, [](const CellRange& r) -> double { return r.y0; });
    const Quad x1 = gather(ranges, [](const CellRange& r) -> double { return r.x1 + 1; });
    const Quad y1 = gather(ranges, [](const CellRange& r) -> double { return r.y1 + 1; });
    const Quad scale = 0.5 * resolution_;
    const Quad x = scale * (x0 + x1);
    const Quad y = scale * (y0 + y1);
    const Quad3 half{scale * (x1 - x0), scale * (y1 - y0), scale * (x1 - x0)};
    return boxBounds(arcs, {arcs.center.x - x, arcs.center.y - y, 0.0},
                     {arcs.chord.x, arcs.chord.y, 0.0}, half, AlignedAxes()) -
           8 * kEps * (x + y + half.x + half.y);
  }

  bool outweighs(Part part, const Arc& arc) const {
    return squaredDiagonal(part.code) > squaredSize(arc);
  }

  int children(Part part, const Arc& arc, double reach, Children& near) const;

 private:
  static constexpr std::uint64_t kOutside = std::uint64_t{1} << 62;
  static constexpr double kEndless = kHuge * kHuge;

  double squaredDiagonal(CellPyramid::Node node) const {
    const CellRange r = cells_.range(node);
    return square(resolution_) * (square(r.x1 - r.x0 + 1) + square(r.y1 - r.y0 + 1));
  }

  /// The squared diagonal from which a part is opened before the arc is cut. It affects speed only.
  static double squaredSize(const Arc& arc) {
    return 20 * arc.squares.head<2>().sum() + 0.25 * arc.chord().head<2>().squaredNorm() +
           16 * square(arc.slack);
  }

  Box outside(std::uint64_t side) const;

  const OccupancyGrid& grid_;
  bool unknown_is_solid_;
  const CellPyramid& cells_;
  double resolution_;
};

}  // namespace fcl_curves::detail
