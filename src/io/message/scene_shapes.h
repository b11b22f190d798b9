#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fcl_curves/io/scene.h"
#include "io/mesh/polygons.h"
#include "io/message/ros.h"

// What the two scene formats share. Errors are ReadErrors at `place`.

namespace fcl_curves::io::detail {

using Geometry = std::shared_ptr<fcl::CollisionGeometryd>;

/// A "box" (x, y, z), "sphere" (radius), "cylinder" or "cone" (radius, length), or "plane"
/// (a, b, c, d of a x + b y + c z + d = 0).
Geometry makeShape(const std::string& type, const std::vector<double>& sizes, const Place& place);

/// How many sizes such a shape has. Refuses any other type.
std::size_t sizeCount(const std::string& type, const Place& place);

Geometry makeMesh(const Polygons& polygons, const Place& place);

Scene parsePlanningScene(const Yaml& document);

}  // namespace fcl_curves::io::detail
