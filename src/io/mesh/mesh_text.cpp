// The mesh formats that are lines of text: STL and OBJ.

#include "io/cells.h"
#include "io/mesh/polygons.h"

namespace fcl_curves::io::detail {
namespace {

Polygons::Vertex takeVertex(std::string_view& rest, const Place& place) {
  Polygons::Vertex vertex{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    vertex[axis] = cellNumber(takeWord(rest), std::string_view("xyz").substr(axis, 1), place);
  }
  return vertex;
}

// OBJ counts vertices from 1, or back from the latest.
std::vector<std::size_t> objCorners(std::string_view rest, std::size_t vertices,
                                    const Place& place) {
  std::vector<std::size_t> corners;
  for (auto word = takeWord(rest); !word.empty(); word = takeWord(rest)) {
    const bool backwards = word.front() == '-';
    const std::size_t index =
        place.count(word.substr(0, word.find('/')).substr(backwards ? 1 : 0), "a vertex index");
    if (index == 0 || (backwards && index > vertices)) {
      place.fail("there is no vertex " + quote(word));
    }
    corners.push_back(backwards ? vertices - index : index - 1);
  }
  return corners;
}

void addObjStatement(const std::string& keyword, std::string_view rest, const Place& place,
                     Polygons& mesh) {
  if (keyword == "v") {
    mesh.addVertex(takeVertex(rest, place), place);
  } else if (isOneOf(keyword, {"f", "fo", "l", "p"})) {
    const auto corners = objCorners(rest, mesh.vertices().size(), place);
    if (corners.size() < (keyword == "p" ? 1U : keyword == "l" ? 2U : 3U)) {
      place.fail("this element has too few corners; is the file truncated?");
    }
    if (keyword.front() == 'f') return mesh.addFace(corners, place);
    for (std::size_t i = keyword == "l" ? 1 : 0; i < corners.size(); ++i) {
      mesh.addFace({corners[keyword == "l" ? i - 1 : i], corners[i]}, place);
    }
  } else if (isOneOf(keyword, {"cstype", "curv", "curv2", "surf", "call"})) {
    place.fail("free-form or included geometry (" + quote(keyword) +
               ") is not supported; export it as triangles");
  } else if (!isOneOf(keyword, {"", "vn", "vt", "vp", "vc", "g", "o", "s", "mg", "mtllib", "usemtl",
                                "maplib", "usemap", "lod", "bevel", "c_interp", "d_interp",
                                "shadow_obj", "trace_obj"})) {
    place.fail("not an STL, OBJ, PLY or DAE mesh: " + quote(keyword) + " is no OBJ statement");
  }
}

}  // namespace

Polygons parseTextStl(std::string_view text, const std::string& file) {
  Polygons mesh;
  std::vector<std::size_t> corners;
  bool in_solid = false;
  Lines lines(text, file);
  const Place& place = lines.place();
  while (lines.next()) {
    std::string_view rest = lines.text();
    for (auto word = takeWord(rest); !word.empty() && word.front() != '#'; word = takeWord(rest)) {
      std::string keyword = lowerCase(word);
      if (keyword == "end") keyword += lowerCase(takeWord(rest));
      if (keyword == "vertex") {
        corners.push_back(mesh.vertices().size());
        mesh.addVertex(takeVertex(rest, place), place);
      } else if (keyword == "endloop") {
        if (corners.size() < 3) place.fail("a facet has fewer than three vertices");
        mesh.addFace(corners, place);
        corners.clear();
      } else if (!corners.empty()) {
        place.fail("expected 'vertex' or 'endloop', but found " + quote(word));
      } else if (keyword == "normal") {
        for (int i = 0; i < 3; ++i) takeWord(rest);
      } else if (isOneOf(keyword, {"solid", "endsolid", "color"})) {
        if (keyword != "color") in_solid = keyword == "solid";
        // The rest is a name, unless the file has lost its line ends.
        if (lowerCase(rest).find("endloop") != std::string::npos) {
          place.fail("facets must not share a line with " + quote(word));
        }
        break;
      } else if (isOneOf(keyword, {"facet", "outer", "loop", "endfacet"})) {
        in_solid = true;
      } else {
        place.fail(quote(word) + " is no STL keyword");
      }
    }
  }
  if (in_solid || !corners.empty()) place.fail("the mesh is truncated: 'endsolid' is missing");
  return mesh;
}

Polygons parseObj(std::string_view text, const std::string& file) {
  Polygons mesh;
  std::optional<std::size_t> announced_faces;
  std::string statement;
  bool first = true;
  Lines lines(text, file);
  const Place& place = lines.place();
  while (lines.next()) {
    statement += trim(lines.text().substr(0, lines.text().find('#')));
    if (statement.empty()) continue;
    std::string_view rest = statement;
    const std::string keyword = lowerCase(takeWord(rest));
    // A backslash continues geometry. After a name it is more likely a part of that name.
    if (statement.back() == '\\' && isOneOf(keyword, {"v", "vn", "vt", "f", "l", "p"})) {
      statement.back() = ' ';
      continue;
    }
    if (first && parseNumber(keyword) && parseNumber(rest)) {
      // FCL's own meshes open with their numbers of vertices and faces.
      announced_faces = place.count(rest, "the number of faces");
    } else {
      addObjStatement(keyword, rest, place, mesh);
    }
    first = false;
    statement.clear();
  }
  if (!statement.empty()) place.fail("the mesh is truncated: its last line is continued");
  if (announced_faces > mesh.faceCount()) {
    place.fail("the mesh is truncated: it has " + std::to_string(mesh.faceCount()) + " of its " +
               std::to_string(*announced_faces) + " faces");
  }
  return mesh;
}

}  // namespace fcl_curves::io::detail
