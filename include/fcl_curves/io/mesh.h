#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include <fcl/geometry/collision_geometry.h>

#include "fcl_curves/io/read_error.h"

namespace fcl_curves::io {

/// A surface of triangles. As in FCL, it has no inside, unless a query sets `solid_meshes`.
struct Mesh {
  std::vector<Eigen::Vector3d> vertices;
  std::vector<std::array<std::size_t, 3>> triangles;  ///< Indices into `vertices`.
  /// For a person: what the file holds that was not read, or that other programs read otherwise.
  std::vector<std::string> notes = {};
};

/// Reads an STL, OBJ, PLY or DAE file, and multiplies each coordinate by that of `scale`. Polygons
/// are cut into triangles; lines and points become triangles of no area. A DAE file's unit and node
/// transforms are applied, and its axes stay as written. Throws ReadError for a file that is
/// missing, truncated, corrupt or too large, or has no triangle, and std::invalid_argument for a
/// scale that is zero or not finite.
Mesh readMesh(const std::string& file, const Eigen::Vector3d& scale = Eigen::Vector3d::Ones());

/// The mesh as a finished fcl::BVHModel<fcl::OBBRSSd>. Throws std::invalid_argument if it has no
/// triangle, a vertex that is not finite or an index out of range.
std::shared_ptr<fcl::CollisionGeometryd> makeMeshGeometry(const Mesh& mesh);

}  // namespace fcl_curves::io
