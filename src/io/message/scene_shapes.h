#pragma once

#include <memory>
#include <string>
#include <vector>

#include <fcl/geometry/collision_geometry.h>

#include "io/mesh/polygons.h"

// The shapes that the two scene formats share. Errors are ReadErrors at `place`.

namespace fcl_curves::io::detail {

using Geometry = std::shared_ptr<fcl::CollisionGeometryd>;

/// A "box" (x, y, z), "sphere" (radius), "cylinder" or "cone" (radius, length), or "plane"
/// (a, b, c, d of a x + b y + c z + d = 0).
Geometry makeShape(const std::string& type, const std::vector<double>& sizes, const Place& place,
                   std::vector<std::string>& notes);

/// How many sizes such a shape has. Refuses any other type.
std::size_t sizeCount(const std::string& type, const Place& place);

Geometry makeMesh(const Polygons& polygons, const Place& place);

}  // namespace fcl_curves::io::detail
