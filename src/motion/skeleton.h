#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>
#include <vector>

#include "fcl_curves/robot/model.h"
#include "math/placement.h"

// The kinematic tree of a robot. Links that fixed joints hold together move as one rigid body, so
// only the bodies and the joints between them are kept.

namespace fcl_curves::detail {

inline constexpr std::size_t kMaxLinks = 1000;

/// Links that fixed joints hold together. The frame's z axis is the axis of the body's joint.
struct Body {
  int parent = -1;
  Placement origin;  ///< In the parent body's frame, with the joint at zero.
  bool slides = false;
  /// The joint's position is multiplier * that of Skeleton::variables[variable] + offset. It is
  /// -1 for the root, and for a joint that mimics a fixed one.
  int variable = -1;
  double multiplier = 0;
  double offset = 0;
};

/// A robot's links reduced to what moves.
struct Skeleton {
  /// Where a link sits.
  struct Mount {
    int body = 0;
    Placement pose;  ///< In the body's frame.
  };

  /// Checks all that Robot's constructor promises to, but for the shapes.
  explicit Skeleton(const std::vector<Link>& links);

  /// Indices into the links. They throw std::invalid_argument for an unknown name.
  std::size_t linkIndex(const std::string& name) const;
  std::size_t jointIndex(const std::string& name) const;

  /// Sets `joints` to the bodies whose joints lie between two bodies, in order from `from` to `to`.
  void listChain(int from, int to, std::vector<int>& joints) const;
  /// The same from the root.
  std::vector<int> chainTo(int body) const;

  std::vector<Body> bodies;  ///< Parents first; body 0 is the root, and so the world.
  std::vector<Mount> mounts;
  std::vector<std::string> variables;
  std::unordered_map<std::string, std::size_t> link_indices;
  std::unordered_map<std::string, std::size_t> joint_indices;
  double length = 0;  ///< The sum of the lengths of all joint origins.
};

/// Returns `pose` with its rotation made orthogonal to rounding. Throws std::invalid_argument,
/// naming `what`, unless it is finite and within 1e-6 of a rigid motion.
fcl::Transform3d madeRigid(const fcl::Transform3d& pose, const std::string& what);

}  // namespace fcl_curves::detail
