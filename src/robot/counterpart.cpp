#include "robot/counterpart.h"

#include "math/require.h"
#include "obstacle/mesh.h"
#include "obstacle/octree.h"
#include "search/frame_change.h"
#include "search/tube.h"

namespace fcl_curves::detail {
namespace {

using Eigen::Vector3d;

// One of the core's obstacle trees, whose bounds take an arc in the obstacle's own frame.
template <typename Tree>
class TreeCounterpart : public Counterpart {
 public:
  template <typename... Arguments>
  TreeCounterpart(const fcl::Transform3d& X_WO, int owner, std::vector<Part>& roots,
                  const Arguments&... arguments)
      : tree_(arguments...),
        X_WO_(Placement::of(X_WO)),
        R_OW_(X_WO_.rotation.inverse()),
        metric_{0, distortionOf(X_WO) + 16 * kEps},
        owner_(owner) {
    tree_.roots([&](Part part) { roots.push_back(part); });
  }

  View view(Part part) final {
    if (!tree_.isPrimitive(part)) return {Patch::Fit::kLoose, nullptr, owner_, -1, 0};
    leaf_ = leaf(part);
    return {Patch::Fit::kExact, &leaf_, owner_, tree_.primitiveId(part), 0};
  }

  double lowerBound(Part part, const Track& track) final {
    Arc arc = arcOf({track.start, track.end, 0});
    const double bound = tree_.lowerBounds(fourOf(part), FourArcs(fourOf(&arc))).lanes[0];
    if (bound > -kInfinity || !tree_.isPrimitive(part)) {
      return metric_.lower(std::max(bound, 0.0)) - track.slack;
    }
    // An octree has no bound of its own for the space outside it.
    const Convex set = leaf(part);
    return segmentBound(track.start, track.end, set) - track.slack - set.noise();
  }

  bool exceeds(Part part, double size) final {
    return tree_.outweighs(part, arcOf({X_WO_.translation, X_WO_.translation, 0.5 * size}));
  }

  int children(Part part, const Track& track, double reach, Children& parts) final {
    return tree_.children(part, arcOf(track), metric_.reach(reach), parts);
  }

  bool isFine() const final { return true; }

 protected:
  virtual Convex leaf(Part part) = 0;

  Vector3d inOwnFrame(const Vector3d& p_W) const { return R_OW_ * (p_W - X_WO_.translation); }

  Tree tree_;
  Placement X_WO_;

 private:
  // Rounding: 12 kEps of the ends for the change of frame, and 12 as Arc asks.
  Arc arcOf(const Track& track) const {
    Arc arc{};
    arc.start = inOwnFrame(track.start);
    arc.end = inOwnFrame(track.end);
    arc.squares = arc.products = Vector3d::Zero();
    arc.noise = 32 * kEps * std::max(magnitude(arc.start), magnitude(arc.end)) + kLeastNoise;
    arc.slack = metric_.reach(track.slack);
    return arc;
  }

  Eigen::Matrix3d R_OW_;
  Metric metric_;
  int owner_;
  Convex leaf_;
};

class MeshCounterpart final : public TreeCounterpart<Mesh> {
 public:
  MeshCounterpart(const fcl::CollisionObjectd& obstacle, int owner, const Triangles& triangles,
                  std::vector<Part>& roots)
      : TreeCounterpart(obstacle.getTransform(), owner, roots, *obstacle.collisionGeometry()),
        triangles_(triangles) {}

 private:
  Convex leaf(Part part) override {
    for (int k = 0; k < 3; ++k) {
      corners_[k] = triangles_.vertices[triangles_.corners[tree_.primitiveId(part)][k]];
      if (!isFinite(corners_[k])) requireFinite("fcl::BVHModel", "a vertex", corners_[k]);
    }
    return Convex::hull(X_WO_, corners_.data(), 3);
  }

  Triangles triangles_;
  std::array<Vector3d, 3> corners_;
};

class OctreeCounterpart final : public TreeCounterpart<Octree> {
 public:
  OctreeCounterpart(const fcl::CollisionObjectd& obstacle, int owner, UnknownSpace unknown_space,
                    double reach, std::vector<Part>& roots)
      : TreeCounterpart(obstacle.getTransform(), owner, roots,
                        static_cast<const fcl::OcTreed&>(*obstacle.collisionGeometry()),
                        unknown_space),
        p_OW_(inOwnFrame(Vector3d::Zero())),
        reach_(reach) {}

 private:
  // Unknown space comes in huge cells, whose size would swamp the rounding allowance. With d the
  // cell's distance from the world's origin, its nearest point to any point of the robot is within
  // d + 2 reach of that origin. What lies beyond twice that is cut off.
  Convex leaf(Part part) override {
    const Box cell = tree_.primitive(part);
    const auto clamped = [&](const Vector3d& p) -> Vector3d {
      return p.cwiseMax(cell.lower).cwiseMin(cell.upper);
    };
    const Vector3d range = Vector3d::Constant(4 * (reach_ + (clamped(p_OW_) - p_OW_).norm()));
    return Convex::box(X_WO_, clamped(p_OW_ - range), clamped(p_OW_ + range));
  }

  Vector3d p_OW_;
  double reach_;
};

}  // namespace

Counterpart::View CoverCounterpart::view(Part part) {
  const Patch& seen = patch(part);
  return {seen.fit, &seen.convex, seen.owner, seen.triangle, distortion_};
}

double CoverCounterpart::lowerBound(Part part, const Track& track) {
  const Convex& set = patch(part).convex;
  return segmentBound(track.start, track.end, set) - track.slack - set.noise() -
         distortion_ * set.pad;
}

int CoverCounterpart::children(Part part, const Track& /*track*/, double /*reach*/,
                               Children& parts) {
  for (const int i : {0, 1}) parts[i] = this->part(patch(part).children[i]);
  return 2;
}

std::unique_ptr<Counterpart> treeCounterpart(const fcl::CollisionObjectd& obstacle, int owner,
                                             UnknownSpace unknown_space, double reach,
                                             std::vector<Part>& roots) {
  if (obstacle.getNodeType() == fcl::GEOM_OCTREE) {
    return std::make_unique<OctreeCounterpart>(obstacle, owner, unknown_space, reach, roots);
  }
  const Triangles triangles = trianglesOf(*obstacle.collisionGeometry());
  if (triangles.count == 0) return nullptr;
  return std::make_unique<MeshCounterpart>(obstacle, owner, triangles, roots);
}

}  // namespace fcl_curves::detail
