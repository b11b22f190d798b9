#pragma once

#include <array>
#include <mutex>
#include <optional>
#include <vector>

#include <fcl/geometry/collision_geometry.h>

#include "obstacle/box_tree.h"

// The inside of a triangle mesh. The search sees a mesh as a surface. Nothing gets inside a closed
// one without touching it, so one point test tells where a whole clear stretch of a motion is.
//
// Real files have doubled faces, faces that are wound both ways, and loose flaps. So equal vertices
// are welded, repeated triangles count once, and triangles with a free edge are peeled off until
// none is left. What remains is closed, and its winding is worked out afresh.

namespace fcl_curves::detail {

/// A mesh in which equal vertices are one. Its triangles keep their numbers.
struct WeldedMesh {
  /// Throws std::invalid_argument as Mesh does, and for a vertex that is not finite.
  explicit WeldedMesh(const fcl::CollisionGeometryd& model);

  /// One vertex of each connected component.
  std::vector<Eigen::Vector3d> samples() const;

  std::vector<Eigen::Vector3d> vertices;
  std::vector<std::array<int, 3>> triangles;
};

class MeshInterior {
 public:
  explicit MeshInterior(const WeldedMesh& mesh);

  bool isEmpty() const { return faces_.empty(); }

  /// Whether a closed surface surrounds the point. In doubt, one does. A point so near the surface
  /// that rounding decides is in contact either way.
  bool contains(const Eigen::Vector3d& point) const;

 private:
  /// Faces that edges join.
  struct Shell {
    Eigen::AlignedBox3d box;
    bool is_manifold = true;  ///< Two faces to an edge, all now wound alike.
    /// 1 if the file wound all its faces outward, -1 if inward, and otherwise 0.
    int sense = 0;
  };

  struct Face {
    std::array<Eigen::Vector3d, 3> corners;
    int shell;
  };

  /// What a ray meets of one shell.
  struct Crossings {
    int shell;
    int winding = 0;
    bool is_doubtful = false;
  };

  std::vector<Crossings> cast(const Eigen::Vector3d& point, int attempt) const;

  std::vector<Shell> shells_;
  std::vector<Face> faces_;
  BoxTree tree_;
};

/// The interior of an obstacle's mesh, which is worked out when a point first comes near enough to
/// need it. Threads may share one.
class LazyInterior {
 public:
  /// `model` is the same in every call.
  bool contains(const fcl::CollisionGeometryd& model, const fcl::Transform3d& X_WO,
                const Eigen::Vector3d& p_W) const;

 private:
  mutable std::mutex mutex_;
  mutable std::optional<MeshInterior> interior_;
};

}  // namespace fcl_curves::detail
