// The obstacles in a view, found by asking the library whether each line of sight, as thick as a
// cell, meets one. So every kind of obstacle is drawn alike, and the cost follows the view's size
// and not the world's. Blocks of cells that one thick line shows to be empty are passed over.

#include "cli/silhouette.h"

#include <algorithm>
#include <cmath>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/queries.h"
#include "fcl_curves/world.h"

namespace fcl_curves::cli {
namespace {

using Eigen::Vector3d;

class Canvas {
 public:
  Canvas(const Surroundings& world, UnknownSpace unknown_space, const View& view)
      : view_(view),
        obstacles_(world.objects()),
        side_(view.cell.y()),
        squares_in_cell_(static_cast<int>(std::lround(view.cell.x() / side_))),
        half_length_(100 * view.cell.x() * view.columns),
        line_(lineOfSight()),
        shades_(view.index(view.columns, 0)) {
    query_.unknown_space = unknown_space;
    query_.budget = 10'000 + world.obstacles.size();
  }

  std::vector<Shade> shades() && {
    int size = 1;
    while (size < std::max(view_.columns * squares_in_cell_, view_.rows)) size *= 2;
    drawBlock(0, 0, size);
    return std::move(shades_);
  }

 private:
  std::shared_ptr<CurveGeometry> lineOfSight() const {
    GeometryOptions options;
    options.register_with_fcl = false;
    const Vector3d end = half_length_ * Vector3d::Unit(view_.along);
    return std::make_shared<CurveGeometry>(
        std::make_shared<Bezier>(std::vector<Vector3d>{-end, end}), 0, options);
  }

  // A block of squares, by its lower left one. Where heights are drawn larger, a cell is several
  // squares wide.
  void drawBlock(int x, int y, int size) {
    if (x >= view_.columns * squares_in_cell_ || y >= view_.rows) return;
    const std::size_t cell = view_.index(x / squares_in_cell_, y);
    const Interval slab = view_.slab[cell];
    Vector3d middle;
    middle[view_.right] = view_.corner.x() + (x + 0.5 * size) * side_;
    middle[view_.up] = view_.corner.y() + (y + 0.5 * size) * side_;
    middle[view_.along] = slab.middle();
    line_.setTranslation(middle);
    const double radius = M_SQRT1_2 * size * side_;
    if (size > 1) {
      if (!meets(radius, half_length_)) return;
      const int half = size / 2;
      for (int k = 0; k < 4; ++k) drawBlock(x + k % 2 * half, y + k / 2 * half, half);
    } else if (shades_[cell] == Shade::kInSlab || meets(radius, slab.width() / 2)) {
      shades_[cell] = Shade::kInSlab;
    } else if (shades_[cell] == Shade::kEmpty && meets(radius, half_length_)) {
      shades_[cell] = Shade::kBeside;
    }
  }

  // Whether an obstacle is within `radius` of the line, up to `depth` either side of its middle.
  bool meets(double radius, double depth) {
    const double share = 0.5 * std::min(depth / half_length_, 1.0);
    query_.window = {0.5 - share, 0.5 + share};
    query_.tolerance = radius / 4;
    return checkClearance(line_, obstacles_, radius, query_).verdict != Verdict::kClear;
  }

  const View& view_;
  World obstacles_;
  double side_;  // Of a square.
  int squares_in_cell_;
  double half_length_;
  fcl::CollisionObjectd line_;
  QueryOptions query_;
  std::vector<Shade> shades_;
};

}  // namespace

void View::followPaths(const std::vector<std::vector<Vector3d>>& paths, double reach) {
  using Cell = Eigen::Vector2i;
  std::vector<std::optional<Cell>> nearest(index(columns, 0));
  std::vector<Interval> depths(nearest.size(), {HUGE_VAL, -HUGE_VAL});
  for (const auto& points : paths) {
    for (const Vector3d& point : points) {
      const Eigen::Array2d at =
          (Eigen::Vector2d(point[right], point[up]) - corner).array() / cell.array();
      const Cell own = at.max(0).min(Eigen::Array2d(columns - 1, rows - 1)).cast<int>();
      Interval& depth = depths[index(own.x(), own.y())];
      depth = {std::min(depth.lower, point[along] - reach),
               std::max(depth.upper, point[along] + reach)};
      nearest[index(own.x(), own.y())] = own;
    }
  }
  // From the side, the cut is a curtain through the path: what is above or below it comes first.
  const auto distance = [stretch = up == 2 ? 100 : 1](const Cell& step) {
    return stretch * step.x() * step.x() + step.y() * step.y();
  };
  // Sweeps to and fro, in which each cell takes the nearest of its neighbours' answers.
  const int count = columns * rows;
  for (int step = 0; step < 4 * count; ++step) {
    const int i = step / count % 2 == 0 ? step % count : count - 1 - step % count;
    const Cell own(i / rows, i % rows);
    for (int k = 0; k < 9; ++k) {
      const auto other = nearest[index(std::clamp(own.x() + k / 3 - 1, 0, columns - 1),
                                       std::clamp(own.y() + k % 3 - 1, 0, rows - 1))];
      if (other && (!nearest[i] || distance(*other - own) < distance(*nearest[i] - own)))
        nearest[i] = other;
    }
  }
  slab.clear();
  for (const auto& source : nearest)
    slab.push_back(source ? depths[index(source->x(), source->y())] : Interval());
}

std::vector<Shade> silhouette(const Surroundings& world, UnknownSpace unknown_space,
                              const View& view) {
  return Canvas(world, unknown_space, view).shades();
}

}  // namespace fcl_curves::cli
