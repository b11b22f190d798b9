#include "io/mesh/collada_document.h"

#include <algorithm>
#include <cmath>

#include "io/cells.h"
#include "io/mesh/collada_check.h"
#include "math/require.h"

namespace fcl_curves::io::detail {
namespace {

using fcl_curves::detail::toText;
using tinyxml2::XMLElement;

// Changes that keep every line where it is.
void mendSpelling(std::string& text) {
  // The text is UTF-8 by now, whatever its declaration says.
  if (const std::size_t start = text.find("<?xml"); start != std::string::npos) {
    const std::size_t end = std::min(text.find("?>", start), text.size() - 2) + 2;
    std::replace_if(
        text.data() + start, text.data() + end, [](char c) { return c != '\n'; }, ' ');
  }
  // 3ds Max writes the locale's decimal comma, which Assimp takes everywhere but in the unit.
  constexpr std::string_view kUnit = "meter=\"";
  for (auto at = text.find(kUnit); at != std::string::npos; at = text.find(kUnit, at + 1)) {
    const std::size_t mark = text.find_first_not_of("0123456789", at + kUnit.size());
    if (mark != std::string::npos && text[mark] == ',') text[mark] = '.';
  }
  // Windows prints the normal of a face without area as "1.#QNAN0", "-1.#IND00" or "-nan(ind)".
  for (const std::string_view nan : {"1.#QNAN", "1.#IND", "1.#INF", "nan(ind)"}) {
    for (auto at = text.find(nan); at != std::string::npos; at = text.find(nan, at + 1)) {
      const std::size_t end = std::min(text.find_first_not_of('0', at + nan.size()), text.size());
      text.replace(at, end - at, "nan" + std::string(end - at - 3, ' '));
    }
  }
}

// The FBX exporter gives the scene the id and name of one of its nodes, and Assimp keeps both in
// one table.
void renameScene(XMLElement& root) {
  XMLElement* instance = tinyxml2::XMLHandle(root)
                             .FirstChildElement("scene")
                             .FirstChildElement("instance_visual_scene")
                             .ToElement();
  if (instance == nullptr) return;
  std::vector<XMLElement*> scenes;
  for (auto* library = root.FirstChildElement("library_visual_scenes"); library != nullptr;
       library = library->NextSiblingElement("library_visual_scenes")) {
    for (auto* scene = library->FirstChildElement("visual_scene"); scene != nullptr;
         scene = scene->NextSiblingElement("visual_scene")) {
      if ("#" + std::string(colladaAttribute(*scene, "id")) == colladaAttribute(*instance, "url"))
        scenes.push_back(scene);
    }
  }
  if (scenes.size() != 1) return;
  const std::string id = std::string(colladaAttribute(*scenes[0], "id")) + ".visual_scene";
  scenes[0]->SetAttribute("id", id.c_str());
  scenes[0]->SetAttribute("name", id.c_str());
  instance->SetAttribute("url", ("#" + id).c_str());
}

// Empty unless there are `count` of them, which checkCollada() then refuses.
std::vector<double> transformNumbers(const XMLElement& element, std::size_t count,
                                     const Place& place) {
  const std::vector<std::string_view> words = splitWords(colladaText(&element));
  std::vector<double> numbers;
  for (std::size_t i = 0; i < count && words.size() == count; ++i)
    numbers.push_back(
        cellNumber(words[i], "a value of <" + std::string(element.Name()) + ">", place));
  return numbers;
}

// Assimp takes a rotation's axis for a unit vector, and would shear the mesh.
void normaliseAxis(XMLElement& rotate, const Place& place) {
  const std::vector<double> v = transformNumbers(rotate, 4, place);
  if (v.empty()) return;
  const double length = std::hypot(v[0], v[1], v[2]);
  if (length == 0 && std::remainder(v[3], 360) != 0)
    place.fail("the axis of <rotate> has no length");
  std::string text = "0 0 1 0";
  if (length > 0)
    text = toText(v[0] / length) + " " + toText(v[1] / length) + " " + toText(v[2] / length) + " " +
           toText(v[3]);
  rotate.SetText(text.c_str());
}

bool showsGeometry(const XMLElement& node) {
  for (auto* c = node.FirstChildElement(); c != nullptr; c = c->NextSiblingElement()) {
    if (isOneOf(c->Name(), {"instance_geometry", "instance_node"}) || showsGeometry(*c))
      return true;
  }
  return false;
}

void mendTransforms(XMLElement& parent, const std::string& file) {
  const bool is_node = isOneOf(parent.Name(), {"node", "visual_scene"});
  for (auto* c = parent.FirstChildElement(); c != nullptr; c = c->NextSiblingElement()) {
    const std::string_view name = c->Name();
    const Place place{&file, static_cast<std::size_t>(c->GetLineNum())};
    if (isOneOf(name, {"node", "visual_scene", "library_nodes", "library_visual_scenes"}))
      mendTransforms(*c, file);
    if (!is_node || !isOneOf(name, {"rotate", "lookat", "matrix"}) || !showsGeometry(parent))
      continue;
    if (name == "rotate") normaliseAxis(*c, place);
    if (name == "lookat")
      place.fail("<lookat> is not supported on geometry; export it with matrices");
    const std::vector<double> m =
        name == "matrix" ? transformNumbers(*c, 16, place) : std::vector<double>();
    if (!m.empty() && std::hypot(m[12], m[13], m[14]) + std::abs(m[15] - 1) > 1e-4)
      place.fail("<matrix> does not end in 0 0 0 1; it must be written row by row");
  }
}

// Names the elements that are neither read nor only about appearance.
void collectUnreadElements(const XMLElement& parent, std::vector<std::string>& names) {
  for (auto* c = parent.FirstChildElement(); c != nullptr; c = c->NextSiblingElement()) {
    const std::string_view name = c->Name();
    if (isOneOf(name, {"asset", "extra", "library_cameras", "library_lights", "library_effects",
                       "library_images", "library_materials", "bind_material", "instance_camera",
                       "instance_light", "evaluate_scene", "source", "lookat"})) {
      continue;
    }
    if (isOneOf(name, {"library_geometries",
                       "geometry",
                       "mesh",
                       "vertices",
                       "input",
                       "triangles",
                       "polylist",
                       "polygons",
                       "tristrips",
                       "lines",
                       "linestrips",
                       "vcount",
                       "p",
                       "library_nodes",
                       "library_visual_scenes",
                       "visual_scene",
                       "node",
                       "matrix",
                       "translate",
                       "rotate",
                       "scale",
                       "instance_geometry",
                       "instance_node",
                       "scene",
                       "instance_visual_scene"})) {
      collectUnreadElements(*c, names);
    } else if (c->FirstChild() != nullptr ||
               (c->FirstAttribute() != nullptr && !startsWith(name, "library_"))) {
      names.push_back("<" + std::string(name) + ">");
    }
  }
}

void noteAsset(const XMLElement& root, std::vector<std::string>& notes) {
  const XMLElement* asset = root.FirstChildElement("asset");
  if (asset == nullptr) return;
  const XMLElement* unit = asset->FirstChildElement("unit");
  const double metres =
      unit != nullptr ? parseNumber(colladaAttribute(*unit, "meter")).value_or(1) : 1;
  if (metres != 1) {
    notes.push_back(
        "its <unit> of " + toText(metres) +
        " m is applied; MoveIt drops a DAE file's unit, and sees a mesh of another size");
  }
  const std::string_view up = trim(colladaText(asset->FirstChildElement("up_axis")));
  if (!up.empty() && up != "Z_UP")
    notes.push_back("its <up_axis> is " + quote(up) + ", and its axes stay as written, as in ROS");
}

}  // namespace

ColladaDocument prepareCollada(std::string text, const std::string& file) {
  mendSpelling(text);
  tinyxml2::XMLDocument document;
  if (document.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
    throw ReadError(file, static_cast<std::size_t>(document.ErrorLineNum()),
                    std::string("the XML is truncated, malformed or nested too deeply (") +
                        document.ErrorName() + ")");
  }
  XMLElement* root = document.RootElement();
  if (root == nullptr || std::string_view(root->Name()) != "COLLADA") {
    throw ReadError(file, 0, "not a mesh: the XML has no <COLLADA> element");
  }
  renameScene(*root);
  mendTransforms(*root, file);
  const ColladaScene scene = checkCollada(*root, file);

  ColladaDocument prepared;
  prepared.faces = scene.faces;
  noteAsset(*root, prepared.notes);
  std::vector<std::string> unread;
  collectUnreadElements(*root, unread);
  if (!unread.empty())
    prepared.notes.push_back("elements that are not read: " + quotedList(unread));
  if (!scene.unused_geometry.empty()) {
    prepared.notes.push_back("geometry that its scene does not show is left out: " +
                             quotedList(scene.unused_geometry));
  }
  tinyxml2::XMLPrinter printer(nullptr, true);
  root->Accept(&printer);
  prepared.text = printer.CStr();
  return prepared;
}

}  // namespace fcl_curves::io::detail
