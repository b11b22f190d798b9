#include "cli/body.h"

#include <stdexcept>

#include <fcl/geometry/shape/box.h>

#include "cli/surroundings.h"
#include "fcl_curves/io/mesh.h"
#include "io/cells.h"
#include "io/message/yaml.h"

namespace fcl_curves::cli {
namespace {

using io::detail::counted;
using io::detail::quote;

std::vector<Eigen::Vector2d> cornersOf(const std::string& text) {
  using io::detail::Yaml;
  std::vector<Eigen::Vector2d> corners;
  try {
    Yaml list = Yaml::parse(text, "--footprint");
    // Nav2's parameter files hold the list within a string.
    if (list.isScalar()) list = Yaml::parse(list.text(), "--footprint");
    for (const Yaml& corner : list.items()) {
      const std::vector<double> xy = corner.numbers(2);
      corners.emplace_back(xy[0], xy[1]);
    }
  } catch (const io::ReadError&) {
    throw std::invalid_argument("--footprint is " + quote(text) +
                                ", but must be a list of corners, such as [[1,0],[0,1],[0,-1]]");
  }
  return corners;
}

Body boxOf(const std::string& text) {
  const auto cells = io::detail::splitCells(std::string_view(text).substr(4), ',');
  Eigen::Vector3d sides = Eigen::Vector3d::Constant(-1);
  for (int axis = 0; cells.size() == 3 && axis < 3; ++axis) {
    sides[axis] = io::detail::parseNumber(cells[axis]).value_or(-1);
  }
  if (!sides.allFinite() || sides.minCoeff() < 0) {
    throw std::invalid_argument("--body is " + quote(text) +
                                ", but must be box:L,W,H with lengths that are not negative");
  }
  return {RigidBody(std::make_shared<fcl::Boxd>(sides)),
          {text, "the body, centred on the path"},
          sides.norm() / 2};
}

}  // namespace

Body parseFootprint(const std::string& text, Interval heights) {
  const std::vector<Eigen::Vector2d> corners = cornersOf(text);
  double widest = 0;
  for (const Eigen::Vector2d& corner : corners) widest = std::max(widest, corner.norm());
  return {RigidBody::footprint(corners, heights),
          {text, "a footprint of " + counted(corners.size(), "corner") + ", from the height " +
                     decimal(heights.lower, 9) + " to " + decimal(heights.upper, 9)},
          std::hypot(widest, std::max(-heights.lower, heights.upper)),
          corners,
          heights};
}

Body loadBody(const std::string& text) {
  if (io::detail::startsWith(io::detail::lowerCase(text), "box:")) return boxOf(text);
  const io::Mesh mesh = io::readMesh(text);
  Eigen::AlignedBox3d box;
  double reach = 0;
  for (const Eigen::Vector3d& vertex : mesh.vertices) {
    box.extend(vertex);
    reach = std::max(reach, vertex.norm());
  }
  return {RigidBody(io::makeMeshGeometry(mesh)),
          {text,
           "the body, of " + counted(mesh.triangles.size(), "triangle") + ", " + describeSize(box)},
          reach,
          {},
          {},
          mesh.notes};
}

}  // namespace fcl_curves::cli
