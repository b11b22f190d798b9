#include "obstacle/sphere_tree.h"

#include <algorithm>
#include <numeric>

#include "math/median_split.h"

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

// A node with more vertices than this is bounded by its box, since a hull costs a pass over them.
constexpr std::size_t kMaxHullVertices = 512;
constexpr int kMaxSubdivisions = 6;

// At least the distance from the centre of a core's box to the core, but for rounding.
double coreRadius(const ConvexSet& set) {
  double radius2 = set.points == nullptr ? set.half.squaredNorm() : 0;
  for (std::size_t i = 0; i < set.count; ++i) {
    radius2 = std::max(radius2, (set.points[i] - set.middle).squaredNorm());
  }
  return std::min(set.radius, std::sqrt(radius2));
}

}  // namespace

// Rounding: the centre and the radius each err by less than 8 kEps of the magnitudes in
// roundingError().
SphereNode& SphereTree::add(ConvexSet set, Fit fit, int owner) {
  const double radius = coreRadius(set) + set.pad + set.roundingError();
  if (fit == Fit::kLoose) {
    set.points = nullptr;
    set.count = 0;
  } else if (set.count > 0) {
    set.points = points_.emplace_back(set.points, set.points + set.count).data();
  }
  return nodes_.emplace_back(SphereNode{set.pose * set.middle, radius, fit, owner, -1, {}, set});
}

const SphereNode* SphereTree::addConvex(const ConvexSet& set, int owner) {
  SphereNode& top = add(set, Fit::kExact, owner);
  if (set.isBox() || set.is_cylinder) subdivide(top, kMaxSubdivisions);
  return &top;
}

// Halving is exact, and the halves' centres err by kEps / 2 of the whole's size at each level,
// which the rounding allowance of the kinematics covers.
void SphereTree::subdivide(SphereNode& node, int depth) {
  const ConvexSet& whole = node.set;
  Eigen::Index axis = 2;
  if (whole.isBox()) whole.half.maxCoeff(&axis);
  if (depth == 0 || whole.half[axis] <= whole.half.minCoeff() + whole.pad) return;
  for (const int side : {0, 1}) {
    ConvexSet half = whole;
    half.half[axis] *= 0.5;
    half.middle[axis] += (2 * side - 1) * half.half[axis];
    half.radius = std::sqrt(square(whole.radius) * (1 + 4 * kEps) - 3 * square(half.half[axis]));
    SphereNode& child = add(half, Fit::kExact, node.owner);
    node.children[side] = &child;
    subdivide(child, depth - 1);
  }
}

const SphereNode* SphereTree::addMesh(const WeldedMesh& mesh, const Placement& pose, int owner) {
  std::vector<int> all(mesh.triangles.size());
  std::iota(all.begin(), all.end(), 0);
  return addTriangles(mesh, pose, owner, all.begin(), all.end());
}

// A triangle lies in the hull of its corners, and so in every convex set that holds them.
const SphereNode* SphereTree::addTriangles(const WeldedMesh& mesh, const Placement& pose, int owner,
                                           Triangles begin, Triangles end) {
  std::vector<int> corners;
  for (auto member = begin; member != end; ++member) {
    corners.insert(corners.end(), mesh.triangles[*member].begin(), mesh.triangles[*member].end());
  }
  std::sort(corners.begin(), corners.end());
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  std::vector<Vector3d> points;
  points.reserve(corners.size());
  for (const int corner : corners) points.push_back(mesh.vertices[corner]);
  const ConvexSet hull = ConvexSet::hull(points.data(), points.size()).placed(pose, 0);
  if (end - begin == 1) {
    SphereNode& leaf = add(hull, Fit::kExact, owner);
    leaf.triangle = *begin;
    return &leaf;
  }
  SphereNode& node = add(hull, points.size() > kMaxHullVertices ? Fit::kLoose : Fit::kHull, owner);
  const auto middle = splitAtMedian(begin, end, [&](int i) -> Vector3d {
    const std::array<int, 3>& triangle = mesh.triangles[i];
    return mesh.vertices[triangle[0]] + mesh.vertices[triangle[1]] + mesh.vertices[triangle[2]];
  });
  node.children = {addTriangles(mesh, pose, owner, begin, middle),
                   addTriangles(mesh, pose, owner, middle, end)};
  return &node;
}

const SphereNode* SphereTree::addGroup(std::vector<const SphereNode*> members) {
  return members.empty() ? nullptr : addGroup(members.begin(), members.end());
}

// The box holds the members' boxes, and the sphere their spheres.
const SphereNode* SphereTree::addGroup(Members begin, Members end) {
  if (end - begin == 1) return *begin;
  const auto middle =
      splitAtMedian(begin, end, [](const SphereNode* node) { return node->center; });
  const std::array<const SphereNode*, 2> children{addGroup(begin, middle), addGroup(middle, end)};
  const Eigen::AlignedBox3d around = children[0]->set.bounds().merged(children[1]->set.bounds());
  SphereNode& group = add(ConvexSet::box(around.min(), around.max()), Fit::kLoose, -1);
  group.children = children;
  double radius = 0;
  for (auto member = begin; member != end; ++member) {
    radius = std::max(radius, ((*member)->center - group.center).norm() + (*member)->radius);
  }
  group.radius = std::min(group.radius, radius + group.set.roundingError());
  return &group;
}

}  // namespace fcl_curves::detail
