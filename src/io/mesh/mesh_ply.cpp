// A mesh from a PLY file: the positions of its vertices, and the corners of its faces and edges.

#include <cmath>

#include "io/mesh/polygons.h"
#include "io/ply_file.h"

namespace fcl_curves::io::detail {
namespace {

bool isCorner(std::string_view property) {
  return isOneOf(property, {"vertex_indices", "vertex_index", "vertex1", "vertex2"});
}

void readMeshElement(PlyFile& ply, const PlyFile::Element& element, Polygons& mesh,
                     std::vector<std::string>& unread) {
  const bool is_face = isOneOf(element.name, {"face", "edge"});
  const bool is_vertex = element.name == "vertex";
  if (!is_face && !is_vertex && element.name != "material") unread.push_back(element.name);
  for (const PlyFile::Property& property : element.properties) {
    if (!is_face && startsWith(property.name, "vertex_ind")) {
      ply.place().fail("the element " + quote(element.name) + " is not supported; export faces");
    }
    const bool read = is_face ? isCorner(property.name) : isOneOf(property.name, {"x", "y", "z"});
    if ((is_face || is_vertex) && !read && !isAppearance(property.name)) {
      unread.push_back(element.name + " " + property.name);
    }
  }
  std::vector<std::size_t> corners;
  for (std::size_t row = 0; row < element.count; ++row) {
    Polygons::Vertex vertex{NAN, NAN, NAN};
    corners.clear();
    ply.readRow(element, [&](std::size_t property, double value) {
      const std::string& name = element.properties[property].name;
      if (isCorner(name)) corners.push_back(ply.asIndex(value));
      if (isOneOf(name, {"x", "y", "z"})) vertex[name[0] - 'x'] = value;
    });
    if (is_vertex) mesh.addVertex(vertex, ply.place());
    if (is_face) mesh.addFace(corners, ply.place());
  }
}

}  // namespace

Polygons parsePly(std::string_view bytes, const std::string& file) {
  PlyFile ply(bytes, file, "mesh");
  Polygons mesh;
  std::vector<std::string> unread = ply.unknownKeywords();
  for (const PlyFile::Element& element : ply.elements()) {
    if (element.count > 0) readMeshElement(ply, element, mesh, unread);
  }
  ply.requireEnd();
  if (!unread.empty()) {
    mesh.addNote("elements and properties that are not read: " + quotedList(unread));
  }
  return mesh;
}

}  // namespace fcl_curves::io::detail
