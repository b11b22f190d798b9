#pragma once

// Mesh files that a URDF or a scene names: by package://, by file://, or by a plain path.

#include <map>
#include <string>
#include <vector>

#include "fcl_curves/io/mesh.h"
#include "io/text.h"

namespace fcl_curves::io::detail {

/// The folders of ROS packages, by name.
using Packages = std::map<std::string, std::string>;

/// Finds and reads the mesh that the file at `place` names, and adds the mesh's notes to `notes`.
/// A package that is not listed is looked for around that file, then in ROS_PACKAGE_PATH and
/// AMENT_PREFIX_PATH. Throws a ReadError at `place` whose cause starts with `owner`.
Mesh readMeshResource(const std::string& address, const Eigen::Vector3d& scale,
                      const Packages& packages, const Place& place, const std::string& owner,
                      std::vector<std::string>& notes);

}  // namespace fcl_curves::io::detail
