#pragma once

#include <array>
#include <deque>
#include <vector>

#include <fcl/math/triangle.h>

#include "robot/convex.h"

namespace fcl_curves::detail {

/// The triangles of an fcl::BVHModel.
struct Triangles {
  const Eigen::Vector3d* vertices = nullptr;
  const fcl::Triangle* corners = nullptr;
  int count = 0;
};

/// Has no triangles for a geometry that is no mesh. Throws std::invalid_argument for a point cloud
/// and for a mesh that is not finished.
Triangles trianglesOf(const fcl::CollisionGeometryd& geometry);

/// A node of a Cover: some geometry, with a covering sphere and a convex set that both contain it.
struct Patch {
  enum class Fit {
    kLoose,  ///< The convex set is only a box around the geometry,
    kHull,   ///< or its convex hull,
    kExact,  ///< or the geometry itself. Only such a patch can witness a violation.
  };

  Eigen::Vector3d center;
  double radius = 0;
  double offset = 0;  ///< At least the distance from `center` to that of the whole body.
  Fit fit = Fit::kLoose;
  std::array<int, 2> children{-1, -1};  ///< Together they are the geometry. Exact ones need none.
  int owner = -1;                       ///< The shape that it is a part of; -1 for several.
  int triangle = -1;
  bool closed = false;  ///< Whether any of its triangles belongs to a closed surface.
  Convex convex;
};

/// Trees of covering spheres over shapes, each tree in one frame. Patches are known by index.
class Cover {
 public:
  Cover() = default;
  Cover(const Cover&) = delete;
  Cover& operator=(const Cover&) = delete;

  const Patch& operator[](int index) const { return patches_[index]; }

  void reserve(std::size_t patches) { patches_.reserve(patches); }

  /// Adds one of FCL's shapes. A plane or half-space becomes a box that holds its nearest point to
  /// everything within `reach` of the origin. Throws std::invalid_argument for any other geometry,
  /// and for a size that is negative or not finite.
  int addSolid(const fcl::CollisionGeometryd& shape, const Placement& pose, int owner,
               double reach);

  /// Cuts a long box, cylinder or capsule into a tree of shorter ones, whose spheres fit better.
  void subdivide(int index, int depth = 6);

  /// Adds a mesh, and one point of each of its connected pieces to `samples`.
  int addMesh(const Triangles& mesh, const Placement& pose, int owner,
              std::vector<Eigen::Vector3d>& samples);

  /// Adds a tree over some patches, and returns its top; -1 if there are none.
  int addGroup(std::vector<int> members);

  /// Measures the offsets of a tree from its top.
  void centerOn(int top);

  /// Whether `point` is inside a closed surface of the mesh at `top`. In doubt, it is.
  bool encloses(int top, const Eigen::Vector3d& point) const;

 private:
  struct WeldedMesh;
  struct Crossings;
  using Members = std::vector<int>::iterator;

  int add(const Convex& convex, Patch::Fit fit, int owner);
  Convex keepHull(const Placement& pose, std::vector<Eigen::Vector3d> points);
  int addTriangles(const WeldedMesh& mesh, Members begin, Members end);
  int addGroup(Members begin, Members end);
  void measureOffsets(int index, const Eigen::Vector3d& center);
  void cast(int index, const Eigen::Vector3d& point, const Eigen::Vector3d& ray,
            Crossings& crossings) const;

  std::vector<Patch> patches_;
  std::deque<std::vector<Eigen::Vector3d>> points_;
};

}  // namespace fcl_curves::detail
