#include "fcl_curves/io/mesh.h"

#include <algorithm>

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/math/bv/OBBRSS.h>

#include "io/mesh/polygons.h"
#include "io/parsers.h"
#include "io/ply_file.h"
#include "io/table/units.h"
#include "io/unread_formats.h"
#include "math/require.h"

namespace fcl_curves::io {
namespace detail {
namespace {

// UTF-16 text has zero bytes too, but never two side by side within its first characters, as the
// triangle count or the triangles of a binary STL file have.
bool isDamagedBinaryStl(std::string_view bytes) {
  const std::string_view zeros("\0\0", 2);
  const bool utf32 = bytes.substr(0, 4) == std::string_view("\xFF\xFE\0\0", 4) ||
                     bytes.substr(0, 4) == std::string_view("\0\0\xFE\xFF", 4);
  return !utf32 && bytes.substr(0, 400).find(zeros) != std::string_view::npos;
}

// STL, OBJ and PLY have no unit, but exporters mention theirs in the comments at the top.
std::string unitInComments(std::string_view top, bool is_stl_header) {
  const std::string file;
  for (Lines lines(top, file); lines.next();) {
    std::string line = lowerCase(lines.text());
    std::replace(line.begin(), line.end(), '\0', ' ');
    if (!is_stl_header && !startsWith(line, "#") && !startsWith(line, "comment") &&
        !startsWith(line, "solid"))
      continue;
    for (const UnitMention& mention : unitsMentioned(line, Quantity::kLength)) {
      if (mention.about_values && unitsPer(Quantity::kLength, mention.unit) != 1)
        return mention.unit;
    }
  }
  return "";
}

// A binary STL file may start with "solid" too, so its length decides. Some are padded.
bool isBinaryStl(std::string_view bytes) {
  const std::size_t size = binaryStlSize(bytes);
  return size > 0 && size <= bytes.size() && bytes.size() < size + 50;
}

Polygons parsePolygons(std::string bytes, const std::string& file) {
  if (isBinaryPly(bytes)) return parsePly(bytes, file);
  const std::size_t stl_size = binaryStlSize(bytes);
  if (isBinaryStl(bytes)) {
    bytes.resize(stl_size);
    return parseBinaryStl(std::move(bytes), file);
  }
  refuseUnreadBinary(bytes, file);
  if (isDamagedBinaryStl(bytes)) {
    throw ReadError(file, 0,
                    "a truncated binary STL file, or not an STL, OBJ, PLY or DAE mesh: it has " +
                        std::to_string(bytes.size()) + " bytes, and its header asks for " +
                        std::to_string(std::max<std::size_t>(stl_size, 84)));
  }
  std::string text = decodeText(std::move(bytes), file);
  Lines lines(text, file);
  while (lines.next() && startsWith(lines.text(), "#")) {
  }
  std::string_view line = lines.text();
  const std::string word = lowerCase(takeWord(line));
  if (word == "ply") return parsePly(text, file);
  if (word == "solid") return parseTextStl(text, file);
  if (startsWith(word, "<")) return parseCollada(std::move(text), file);
  return parseObj(text, file);
}

}  // namespace

Mesh toMesh(const Polygons& polygons, const std::string& file) {
  Mesh mesh;
  mesh.triangles = polygons.triangles(file);
  mesh.notes = polygons.notes();
  mesh.vertices.reserve(polygons.vertices().size());
  for (const auto& [x, y, z] : polygons.vertices()) mesh.vertices.emplace_back(x, y, z);
  return mesh;
}

Mesh parseMesh(std::string bytes, const std::string& file) {
  const bool is_stl = isBinaryStl(bytes);
  const std::string unit =
      unitInComments(std::string_view(bytes).substr(0, is_stl ? 80 : 1000), is_stl);
  Mesh mesh = toMesh(parsePolygons(std::move(bytes), file), file);
  if (!unit.empty()) {
    mesh.notes.push_back("a comment gives its unit as " + quote(unit) +
                         ", which is not applied; only a scale, such as --mesh-scale, converts it");
  }
  return mesh;
}

}  // namespace detail

Mesh readMesh(const std::string& file, const Eigen::Vector3d& scale) {
  fcl_curves::detail::requireFinite("readMesh", "the scale", scale);
  if ((scale.array() == 0).any()) fcl_curves::detail::refuse("readMesh", "the scale is zero");
  Mesh mesh = detail::parseMesh(detail::readBytes(file), file);
  for (Eigen::Vector3d& vertex : mesh.vertices) vertex = vertex.cwiseProduct(scale);
  return mesh;
}

std::shared_ptr<fcl::CollisionGeometryd> makeMeshGeometry(const Mesh& mesh) {
  using fcl_curves::detail::refuse;
  fcl_curves::detail::requireFinite("makeMeshGeometry", "vertex", mesh.vertices);
  if (mesh.triangles.empty()) refuse("makeMeshGeometry", "the mesh has no triangles");
  std::vector<fcl::Triangle> triangles;
  triangles.reserve(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    if (std::max({a, b, c}) >= mesh.vertices.size()) {
      refuse("makeMeshGeometry",
             "triangle " + std::to_string(triangles.size()) + " has a corner that is not a vertex");
    }
    triangles.emplace_back(a, b, c);
  }
  auto model = std::make_shared<fcl::BVHModel<fcl::OBBRSSd>>();
  if (model->beginModel(static_cast<int>(triangles.size()),
                        static_cast<int>(mesh.vertices.size())) != fcl::BVH_OK ||
      model->addSubModel(mesh.vertices, triangles) != fcl::BVH_OK ||
      model->endModel() != fcl::BVH_OK) {
    throw std::runtime_error("makeMeshGeometry: FCL could not build the mesh's tree");
  }
  model->computeLocalAABB();
  return model;
}

}  // namespace fcl_curves::io
