#pragma once

// urdfdom passes over much that it does not understand, and prints its errors instead of returning
// them. It gives up on a link at a flaw in its inertia, its looks or one of its collision elements,
// and keeps the link without the rest. It takes the first of several shapes or origins, and accepts
// a link with two parents. So it is handed a checked copy of what matters. Errors are ReadErrors.

#include <map>
#include <string>
#include <vector>

namespace fcl_curves::io::detail {

/// The copy has only urdfdom's shapes: a capsule is written as a cylinder, an ellipsoid as the box
/// of its radii, and a convex hull as its mesh.
enum class ShapeKind { kSphere, kBox, kCylinder, kMesh, kCapsule, kEllipsoid, kHull };

struct CheckedCollision {
  std::size_t line;
  ShapeKind kind;
};

struct CheckedUrdf {
  /// The kinematics and the collision elements alone, with every number known to be one.
  std::string xml;
  /// For each link, its collision elements.
  std::map<std::string, std::vector<CheckedCollision>> links;
  /// The line of each planar or floating joint.
  std::map<std::string, std::size_t> free_joints;
};

/// What is neither used nor known to be harmless is named in `notes`.
CheckedUrdf checkUrdf(const std::string& text, const std::string& file,
                      std::vector<std::string>& notes);

}  // namespace fcl_curves::io::detail
