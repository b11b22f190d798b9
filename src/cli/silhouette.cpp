#include "cli/silhouette.h"

#include <algorithm>
#include <cmath>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/geometry/octree/octree.h>
#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/plane.h>
#include <fcl/geometry/shape/sphere.h>
#include <fcl/math/bv/OBBRSS.h>

namespace fcl_curves::cli {
namespace {

using Eigen::Vector3d;
using Face = std::vector<Vector3d>;
using Solid = std::vector<Face>;  // The faces of a convex body, or a single one.

constexpr int kSides = 32;
constexpr double kPi = 3.14159265358979323846;

// The part of a convex face whose coordinate `axis` lies in `range`.
Face clip(Face face, int axis, Interval range) {
  for (const double sign : {1.0, -1.0}) {
    const double bound = sign > 0 ? range.lower : range.upper;
    Face kept;
    for (std::size_t i = 0; i < face.size(); ++i) {
      const Vector3d& p = face[i];
      const Vector3d& q = face[(i + 1) % face.size()];
      const double a = sign * (p[axis] - bound);
      const double b = sign * (q[axis] - bound);
      if (a >= 0) kept.push_back(p);
      if ((a >= 0) != (b >= 0)) kept.emplace_back(p + a / (a - b) * (q - p));
    }
    face = std::move(kept);
  }
  return face;
}

// The body that a profile of (radius, z) pairs sweeps about the z axis.
Solid revolve(const std::vector<Eigen::Vector2d>& profile, int sides = kSides) {
  const auto at = [&](std::size_t k, int side) {
    const double angle = 2 * kPi * (side + 0.5) / sides;
    return Vector3d(profile[k].x() * std::cos(angle), profile[k].x() * std::sin(angle),
                    profile[k].y());
  };
  Solid solid;
  for (std::size_t k = 1; k < profile.size(); ++k) {
    for (int i = 0; i < sides; ++i)
      solid.push_back({at(k - 1, i), at(k - 1, i + 1), at(k, i + 1), at(k, i)});
  }
  return solid;
}

Solid transformed(Solid solid, const Eigen::Affine3d& map) {
  for (Face& face : solid) {
    for (Vector3d& point : face) point = map * point;
  }
  return solid;
}

Eigen::AlignedBox3d boundsOf(const Solid& solid) {
  Eigen::AlignedBox3d bounds;
  for (const Face& face : solid) {
    for (const Vector3d& point : face) bounds.extend(point);
  }
  return bounds;
}

Solid boxOf(const Vector3d& sides) {
  const double r = std::sqrt(0.5);
  return transformed(revolve({{0, -0.5}, {r, -0.5}, {r, 0.5}, {0, 0.5}}, 4),
                     Eigen::Affine3d(sides.asDiagonal()));
}

Solid solidOf(const fcl::CollisionGeometryd& shape) {
  if (const auto* box = dynamic_cast<const fcl::Boxd*>(&shape)) return boxOf(box->side);
  if (const auto* cylinder = dynamic_cast<const fcl::Cylinderd*>(&shape)) {
    const double z = cylinder->lz / 2;
    return revolve({{0, -z}, {cylinder->radius, -z}, {cylinder->radius, z}, {0, z}});
  }
  if (const auto* cone = dynamic_cast<const fcl::Coned*>(&shape)) {
    return revolve({{0, -cone->lz / 2}, {cone->radius, -cone->lz / 2}, {0, cone->lz / 2}});
  }
  const double radius = dynamic_cast<const fcl::Sphered&>(shape).radius;
  std::vector<Eigen::Vector2d> profile;
  for (int i = 0; i <= kSides / 2; ++i) {
    profile.emplace_back(radius * std::sin(2 * kPi * i / kSides),
                         radius * std::cos(2 * kPi * i / kSides));
  }
  return revolve(profile);
}

class Canvas {
 public:
  Canvas(const View& view, UnknownSpace unknown_space)
      : view_(view),
        unknown_is_obstacle_(unknown_space == UnknownSpace::kOccupied),
        shades_(static_cast<std::size_t>(view.columns) * view.rows) {}

  std::vector<Shade> shades() && { return std::move(shades_); }

  void draw(const fcl::CollisionObjectd& object) {
    const fcl::CollisionGeometryd* geometry = object.collisionGeometry().get();
    const fcl::Transform3d& X_WO = object.getTransform();
    if (const auto* map = dynamic_cast<const fcl::OcTreed*>(geometry)) {
      const fcl::AABBd root = map->getRootBV();
      drawNode(*map, X_WO, map->getRoot(), {root.min_, root.max_});
    } else if (const auto* mesh = dynamic_cast<const fcl::BVHModel<fcl::OBBRSSd>*>(geometry)) {
      for (int i = 0; i < mesh->num_tris; ++i) {
        const auto corner = [&](int k) -> Vector3d {
          return X_WO * mesh->vertices[mesh->tri_indices[i][k]];
        };
        drawSolid({{corner(0), corner(1), corner(2)}});
      }
    } else if (const auto* plane = dynamic_cast<const fcl::Planed*>(geometry)) {
      drawPlane(X_WO.linear() * plane->n, X_WO * (plane->d * plane->n));
    } else {
      drawSolid(transformed(solidOf(*geometry), X_WO));
    }
  }

 private:
  // The first cell and the one after the last that a box covers: one at least, if it is in view.
  std::pair<int, int> cells(const Eigen::AlignedBox3d& box, int direction) const {
    if (box.isEmpty()) return {0, 0};
    const int axis = direction == 0 ? view_.right : view_.up;
    const double count = direction == 0 ? view_.columns : view_.rows;
    const double first =
        std::floor((box.min()[axis] - view_.corner[direction]) / view_.cell[direction]);
    const double last = std::max(
        std::ceil((box.max()[axis] - view_.corner[direction]) / view_.cell[direction]), first + 1);
    return {static_cast<int>(std::clamp(first, 0.0, count)),
            static_cast<int>(std::clamp(last, 0.0, count))};
  }

  bool meetsSlab(const Eigen::AlignedBox3d& box, std::size_t cell) const {
    return box.min()[view_.along] <= view_.slab[cell].upper &&
           box.max()[view_.along] >= view_.slab[cell].lower;
  }

  // What lies in one column or row, or a little beside it: a face seen edge-on is never lost.
  Solid strip(const Solid& solid, int direction, int index) const {
    const double start = view_.corner[direction] + index * view_.cell[direction];
    const Interval range{start - 1e-3 * view_.cell[direction],
                         start + 1.001 * view_.cell[direction]};
    Solid result;
    for (const Face& face : solid) {
      Face part = clip(face, direction == 0 ? view_.right : view_.up, range);
      if (!part.empty()) result.push_back(std::move(part));
    }
    return result;
  }

  void drawNode(const fcl::OcTreed& map, const fcl::Transform3d& X_WO,
                const fcl::OcTreed::OcTreeNode* node, const Eigen::AlignedBox3d& box_O) {
    const Vector3d half = X_WO.linear().cwiseAbs() * box_O.sizes() / 2;
    const Eigen::AlignedBox3d box(X_WO * box_O.center() - half, X_WO * box_O.center() + half);
    const auto [first, last] = cells(box, 0);
    const auto [bottom, top] = cells(box, 1);
    if (first == last || bottom == top) return;
    if (node != nullptr && map.nodeHasChildren(node)) {
      if (!unknown_is_obstacle_ && !map.isNodeOccupied(node)) return;
      for (unsigned i = 0; i < 8; ++i) {
        Eigen::AlignedBox3d child(box_O.center());
        child.extend(box_O.corner(static_cast<Eigen::AlignedBox3d::CornerType>(i)));
        drawNode(map, X_WO, map.nodeChildExists(node, i) ? map.getNodeChild(node, i) : nullptr,
                 child);
      }
    } else if (node != nullptr ? map.isNodeOccupied(node) : unknown_is_obstacle_) {
      // A turned cell does not fill its bounding box, which shows once it is large.
      if (!X_WO.linear().isIdentity() && std::max(last - first, top - bottom) > 3) {
        return drawSolid(
            transformed(boxOf(box_O.sizes()), X_WO * Eigen::Translation3d(box_O.center())));
      }
      for (int column = first; column < last; ++column) {
        for (int row = bottom; row < top; ++row) {
          const std::size_t cell = view_.index(column, row);
          shades_[cell] =
              std::max(shades_[cell], meetsSlab(box, cell) ? Shade::kInSlab : Shade::kBeside);
        }
      }
    }
  }

  void drawSolid(const Solid& solid) {
    const auto [first, last] = cells(boundsOf(solid), 0);
    for (int column = first; column < last; ++column) {
      const Solid part = strip(solid, 0, column);
      const Eigen::AlignedBox3d bounds = boundsOf(part);
      const auto [bottom, top] = cells(bounds, 1);
      for (int row = bottom; row < top; ++row) {
        const std::size_t cell = view_.index(column, row);
        if (shades_[cell] == Shade::kInSlab) continue;
        const bool in_slab =
            meetsSlab(bounds, cell) && meetsSlab(boundsOf(strip(part, 1, row)), cell);
        shades_[cell] = in_slab ? Shade::kInSlab : Shade::kBeside;
      }
    }
  }

  // As a square far larger than the view, about the plane's point that is nearest to it.
  void drawPlane(const Vector3d& normal, const Vector3d& point) {
    Vector3d centre;
    centre[view_.right] = view_.corner.x();
    centre[view_.up] = view_.corner.y();
    centre[view_.along] = view_.slab.front().middle();
    centre -= normal.dot(centre - point) * normal;
    const Vector3d u = 100 * view_.cell.x() * view_.columns * normal.unitOrthogonal();
    const Vector3d v = normal.cross(u);
    drawSolid({{centre + u, centre + v, centre - u, centre - v}});
  }

  const View& view_;
  bool unknown_is_obstacle_;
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
  Canvas canvas(view, unknown_space);
  for (const Surroundings::Obstacle& obstacle : world.obstacles) canvas.draw(*obstacle.object);
  return std::move(canvas).shades();
}

}  // namespace fcl_curves::cli
