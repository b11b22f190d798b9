#include "io/message/scene_shapes.h"

#include <algorithm>

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/plane.h>
#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/io/mesh.h"
#include "io/message/notes.h"

namespace fcl_curves::io::detail {

std::size_t sizeCount(const std::string& type, const Place& place) {
  if (type == "sphere") return 1;
  if (type == "cylinder" || type == "cone") return 2;
  if (type == "box") return 3;
  if (type == "plane") return 4;
  place.fail("the shape " + quote(type) +
             " is not supported; a scene may hold box, sphere, cylinder, cone, plane and mesh");
}

Geometry makeShape(const std::string& type, const std::vector<double>& sizes, const Place& place,
                   std::vector<std::string>& notes) {
  if (type == "plane") {
    const Eigen::Vector3d normal(sizes[0], sizes[1], sizes[2]);
    if (normal.norm() < 1e-50) place.fail("the plane's normal is zero");
    if (sizes[3] != 0) {
      addOnce(notes,
              "a plane is read as shape_msgs/Plane defines it, a x + b y + c z + d = 0; MoveIt "
              "checks its mirror image, with -d in the place of d");
    }
    return std::make_shared<fcl::Planed>(normal, -sizes[3]);  // FCL's plane is n . x = d.
  }
  if (*std::min_element(sizes.begin(), sizes.end()) < 0) {
    place.fail("the " + type + " has a negative size");
  }
  if (type == "box") return std::make_shared<fcl::Boxd>(sizes[0], sizes[1], sizes[2]);
  if (type == "sphere") return std::make_shared<fcl::Sphered>(sizes[0]);
  if (type == "cone") return std::make_shared<fcl::Coned>(sizes[0], sizes[1]);
  return std::make_shared<fcl::Cylinderd>(sizes[0], sizes[1]);
}

Geometry makeMesh(const Polygons& polygons, const Place& place) {
  if (polygons.faceCount() == 0) place.fail("the mesh has no triangles");
  return makeMeshGeometry(toMesh(polygons, *place.file));
}

}  // namespace fcl_curves::io::detail
