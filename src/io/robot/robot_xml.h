#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/text.h"

// The XML of URDF and SRDF files. Errors are ReadErrors.

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxRobotXmlBytes = std::size_t{16} << 20U;

/// A URDF that is safe to hand to urdfdom, which passes over much that it does not understand, and
/// prints its errors instead of returning them.
struct CheckedUrdf {
  /// The kinematics and the collision elements alone, with every number known to be one.
  std::string xml;
  /// For each link, the lines of its collision elements.
  std::map<std::string, std::vector<std::size_t>> links;
};

CheckedUrdf checkUrdf(const std::string& text, const std::string& file);

/// The `name` in a package.xml; empty if there is no such file.
std::string packageName(const std::string& manifest);

}  // namespace fcl_curves::io::detail
