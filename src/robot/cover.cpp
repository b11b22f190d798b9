#include "robot/cover.h"

#include <algorithm>

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/capsule.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/convex.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/ellipsoid.h>
#include <fcl/geometry/shape/halfspace.h>
#include <fcl/geometry/shape/plane.h>
#include <fcl/geometry/shape/sphere.h>
#include <fcl/geometry/shape/triangle_p.h>

#include "math/require.h"
#include "robot/median_split.h"

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

template <typename Shape>
const Shape& as(const fcl::CollisionGeometryd& shape) {
  return static_cast<const Shape&>(shape);
}

// The plane n . x = d of the frame `pose`, or all behind it. The nearest point to anything within
// `reach` of the origin is within `reach` of the origin's own.
Convex slab(const Placement& pose, const Vector3d& n, double d, bool filled, double reach) {
  const Vector3d scaled = pose.rotation.inverse().transpose() * n;
  const Vector3d normal = scaled / scaled.norm();
  const double level = d / scaled.norm() + normal.dot(pose.translation);
  requireFinite("fcl::Plane or fcl::Halfspace", "the unit normal", normal);
  requireFinite("fcl::Plane or fcl::Halfspace", "the offset", level);
  Placement frame;
  frame.rotation << normal.unitOrthogonal(), normal.cross(normal.unitOrthogonal()), normal;
  // Growing the box by what cancels in `level` makes its noise cover that.
  const double side = 2 * reach + magnitude(pose.translation);
  return Convex::box(frame, {-side, -side, filled ? std::min(level, 0.0) - side : level},
                     {side, side, level});
}

// The greatest distance from the centre of a core's box to the core, for a rigid pose.
double coreRadius(const Convex& set) {
  switch (set.core) {
    case Convex::Core::kBox:
      return set.half.norm();
    case Convex::Core::kEllipsoid:
      return set.half.maxCoeff();
    case Convex::Core::kPoints: {
      double radius2 = 0;
      for (std::size_t i = 0; i < set.count; ++i) {
        radius2 = std::max(radius2, (set.points[i] - set.middle).squaredNorm());
      }
      return std::sqrt(radius2);
    }
    default:
      return set.half.tail<2>().norm();
  }
}

}  // namespace

// Rounding: the centre and the radius each err by less than 8 kEps of the magnitudes in noise().
int Cover::add(const Convex& convex, Patch::Fit fit, int owner) {
  Patch& patch = patches_.emplace_back();
  patch.center = convex.pose * convex.middle;
  patch.radius = coreRadius(convex) + convex.pad + convex.noise();
  patch.fit = fit;
  patch.owner = owner;
  patch.convex = convex;
  return static_cast<int>(patches_.size()) - 1;
}

Convex Cover::keepHull(const Placement& pose, std::vector<Vector3d> points) {
  if (points.empty()) refuse("fcl::Convex", "there are no vertices");
  requireFinite("fcl_curves", "a shape's vertex", points);
  const std::vector<Vector3d>& kept = points_.emplace_back(std::move(points));
  return Convex::hull(pose, kept.data(), kept.size());
}

int Cover::addSolid(const fcl::CollisionGeometryd& shape, const Placement& pose, int owner,
                    double reach) {
  const auto solid = [&](Convex::Core core, const Vector3d& half, double pad) {
    for (const double size : {half.x(), half.y(), half.z(), pad}) {
      requireNonNegative("fcl_curves", "the size of a shape", size);
    }
    return Convex{core, pose, Vector3d::Zero(), half, pad};
  };
  const auto round = [&](Convex::Core core, const auto& from) {
    return solid(core, {from.radius, from.radius, 0.5 * from.lz}, 0);
  };
  const auto convex = [&]() -> Convex {
    switch (shape.getNodeType()) {
      case fcl::GEOM_SPHERE:
        return solid(Convex::Core::kBox, Vector3d::Zero(), as<fcl::Sphered>(shape).radius);
      case fcl::GEOM_CAPSULE:
        return solid(Convex::Core::kBox, {0, 0, 0.5 * as<fcl::Capsuled>(shape).lz},
                     as<fcl::Capsuled>(shape).radius);
      case fcl::GEOM_BOX:
        return solid(Convex::Core::kBox, 0.5 * as<fcl::Boxd>(shape).side, 0);
      case fcl::GEOM_ELLIPSOID:
        return solid(Convex::Core::kEllipsoid, as<fcl::Ellipsoidd>(shape).radii, 0);
      case fcl::GEOM_CYLINDER:
        return round(Convex::Core::kCylinder, as<fcl::Cylinderd>(shape));
      case fcl::GEOM_CONE:
        return round(Convex::Core::kCone, as<fcl::Coned>(shape));
      case fcl::GEOM_CONVEX:
        return keepHull(pose, as<fcl::Convexd>(shape).getVertices());
      case fcl::GEOM_TRIANGLE: {
        const auto& triangle = as<fcl::TrianglePd>(shape);
        return keepHull(pose, {triangle.a, triangle.b, triangle.c});
      }
      case fcl::GEOM_PLANE:
        return slab(pose, as<fcl::Planed>(shape).n, as<fcl::Planed>(shape).d, false, reach);
      case fcl::GEOM_HALFSPACE:
        return slab(pose, as<fcl::Halfspaced>(shape).n, as<fcl::Halfspaced>(shape).d, true, reach);
      default:
        refuse("fcl_curves",
               "robot queries take FCL's shapes, meshes and octrees, but not a "
               "curve or another geometry of node type " +
                   std::to_string(shape.getNodeType()));
    }
  };
  return add(convex(), Patch::Fit::kExact, owner);
}

// Halving is exact, and the halves' centres err by kEps / 2 of the whole's size at each level,
// which the rounding allowance of the kinematics covers.
void Cover::subdivide(int index, int depth) {
  const Convex whole = patches_[index].convex;
  Eigen::Index axis = 2;
  if (whole.core == Convex::Core::kBox) whole.half.maxCoeff(&axis);
  const bool can_cut = whole.core == Convex::Core::kBox || whole.core == Convex::Core::kCylinder;
  if (depth == 0 || !can_cut || whole.half[axis] <= whole.half.minCoeff() + whole.pad) return;
  for (const int side : {0, 1}) {
    Convex half = whole;
    half.half[axis] *= 0.5;
    half.middle[axis] += (2 * side - 1) * half.half[axis];
    const int child = add(half, Patch::Fit::kExact, patches_[index].owner);
    patches_[index].children[side] = child;
    subdivide(child, depth - 1);
  }
}

int Cover::addGroup(std::vector<int> members) {
  return members.empty() ? -1 : addGroup(members.begin(), members.end());
}

// The box holds the members' boxes, and the sphere their spheres, each with its noise.
int Cover::addGroup(Members begin, Members end) {
  if (end - begin == 1) return *begin;
  const auto middle = splitAtMedian(begin, end, [&](int i) { return patches_[i].center; });
  const std::array<int, 2> children{addGroup(begin, middle), addGroup(middle, end)};
  Eigen::AlignedBox3d around;
  for (const int child : children) {
    const Convex& set = patches_[child].convex;
    // A pose may stretch a pad by one per cent.
    const Vector3d half =
        (set.pose.rotation.cwiseAbs() * set.half).array() + (1.01 * set.pad + set.noise());
    around.extend(patches_[child].center - half).extend(patches_[child].center + half);
  }
  const int index = add(Convex::box({}, around.min(), around.max()), Patch::Fit::kLoose, -1);
  Patch& group = patches_[index];
  group.children = children;
  double radius = 0;
  for (auto member = begin; member != end; ++member) {
    const Patch& patch = patches_[*member];
    radius = std::max(radius, (patch.center - group.center).norm() + patch.radius);
  }
  group.radius = std::min(group.radius, radius + group.convex.noise());
  return index;
}

void Cover::centerOn(int top) { measureOffsets(top, patches_[top].center); }

void Cover::measureOffsets(int index, const Vector3d& center) {
  patches_[index].offset = (patches_[index].center - center).norm() * (1 + 4 * kEps);
  if (patches_[index].children[0] < 0) return;
  for (const int child : patches_[index].children) measureOffsets(child, center);
}

}  // namespace fcl_curves::detail
