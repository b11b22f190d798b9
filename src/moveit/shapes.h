#pragma once

// MoveIt's shapes as FCL objects, made as MoveIt makes them. MoveIt builds a mesh's tree anew in
// each thread and for each message; here equal meshes share one for as long as any is in use.

#include <string>
#include <vector>

#include <fcl/narrowphase/collision_object.h>
#include <geometric_shapes/shapes.h>

#include "moveit/cache.h"

namespace fcl_curves::detail {

/// Adds all that appendShape() reads. An octree is known by its address, since queries read its
/// cells as they are then.
void addToKey(CacheKey& key, const shapes::Shape& shape);

/// Appends nothing for a mesh without triangles. Throws std::invalid_argument, naming `owner`, for
/// a shape of an unknown kind and a broken mesh.
void appendShape(std::vector<fcl::CollisionObjectd>& objects, const shapes::Shape& shape,
                 const Eigen::Isometry3d& pose, const std::string& owner);

}  // namespace fcl_curves::detail
