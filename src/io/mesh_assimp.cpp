// The mesh formats that Assimp reads: binary STL and COLLADA.

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <assimp/config.h>
#include <assimp/scene.h>
#include <tinyxml2.h>
#include <assimp/Importer.hpp>

#include "io/polygons.h"

namespace fcl_curves::io::detail {
namespace {

using tinyxml2::XMLElement;
using Matrix = aiMatrix4x4t<double>;

constexpr std::size_t kStlHeaderBytes = 80;
constexpr std::size_t kMaxNodeDepth = 100;
constexpr std::size_t kMaxNodes = 1'000'000;

// Adds the meshes of a node and its descendants. Transforms are multiplied in double precision.
void addNode(const aiScene& scene, const aiNode& node, const Matrix& parent, const Place& place,
             Polygons& polygons) {
  const Matrix pose = parent * static_cast<Matrix>(node.mTransformation);
  std::vector<std::size_t> corners;
  for (unsigned m = 0; m < node.mNumMeshes; ++m) {
    const aiMesh& mesh = *scene.mMeshes[node.mMeshes[m]];
    const std::size_t first = polygons.vertices().size();
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
      const aiVector3t<double> p = pose * static_cast<aiVector3t<double>>(mesh.mVertices[v]);
      polygons.addVertex({p.x, p.y, p.z}, place);
    }
    for (unsigned f = 0; f < mesh.mNumFaces; ++f) {
      const aiFace& face = mesh.mFaces[f];
      corners.assign(face.mIndices, face.mIndices + face.mNumIndices);
      for (std::size_t& corner : corners) corner += first;
      polygons.addFace(corners, place);
    }
  }
  for (unsigned c = 0; c < node.mNumChildren; ++c) {
    addNode(scene, *node.mChildren[c], pose, place, polygons);
  }
}

Polygons import(std::string_view bytes, const char* format, const std::string& file) {
  Assimp::Importer importer;
  // By default Assimp turns every model so that y is up, and invents a mesh for a file with none.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  const aiScene* scene = importer.ReadFileFromMemory(bytes.data(), bytes.size(), 0, format);
  const Place place{&file, 0};
  if (scene == nullptr || scene->mRootNode == nullptr) {
    place.fail(std::string("the mesh cannot be read: ") + importer.GetErrorString());
  }
  Polygons polygons;
  addNode(*scene, *scene->mRootNode, Matrix(), place, polygons);
  return polygons;
}

std::string_view attribute(const XMLElement& element, const char* name) {
  const char* value = element.Attribute(name);
  return value != nullptr ? value : "";
}

std::string_view textOf(const XMLElement* element) {
  return element != nullptr && element->GetText() != nullptr ? element->GetText() : "";
}

// Refuses what Assimp would leave out with at most a line in its log, and what it would follow
// without end or out of bounds.
class ColladaCheck {
 public:
  ColladaCheck(const XMLElement& root, const std::string& file) : file_(file) {
    index(root);
    check(root);
    const XMLElement* scene = root.FirstChildElement("scene");
    scene = scene != nullptr ? scene->FirstChildElement("instance_visual_scene") : nullptr;
    if (scene == nullptr) placeOf(root).fail("the mesh has no <instance_visual_scene>");
    faces_ = countFaces(target(*scene, "visual_scene"), 0);
  }

  /// How many faces and lines the scene holds, with every instance counted.
  double faces() const { return faces_; }

 private:
  Place placeOf(const XMLElement& element) const {
    return {&file_, static_cast<std::size_t>(element.GetLineNum())};
  }

  std::size_t countOf(const XMLElement& element, const char* name, std::size_t fallback) const {
    const std::string_view text = attribute(element, name);
    return text.empty() ? fallback : placeOf(element).count(text, name);
  }

  void index(const XMLElement& element) {
    const std::string key = element.Name() + ("#" + std::string(attribute(element, "id")));
    if (!by_id_.emplace(key, &element).second && startsWith(key, "geometry#")) {
      placeOf(element).fail("two geometries have the id " + quote(attribute(element, "id")));
    }
    for (auto* c = element.FirstChildElement(); c != nullptr; c = c->NextSiblingElement())
      index(*c);
  }

  const XMLElement& target(const XMLElement& reference, const std::string& kind,
                           const char* key = "url") const {
    const std::string_view url = attribute(reference, key);
    const auto found = by_id_.find(kind + std::string(url));
    if (found == by_id_.end()) {
      placeOf(reference).fail("the " + kind + " " + quote(url) + " is not in this file");
    }
    return *found->second;
  }

  // The number of values in an element's text, each of which must be a number.
  std::size_t countValues(const XMLElement& element, bool whole) const {
    std::size_t count = 0;
    std::string_view rest = textOf(&element);
    for (auto word = takeWord(rest); !word.empty(); word = takeWord(rest), ++count) {
      // Normals may be NaN, and Assimp takes a decimal comma.
      if (word.find_first_not_of(whole ? "-0123456789" : "+-.,0123456789eEnNaAiIfF") != word.npos) {
        placeOf(element).fail(quote(word) + " is not a number");
      }
    }
    return count;
  }

  void requireValues(const XMLElement& element, std::size_t expected) const {
    if (const std::size_t found = countValues(element, false); found != expected) {
      placeOf(element).fail("<" + std::string(element.Name()) + "> has " + std::to_string(found) +
                            " numbers, but must have " + std::to_string(expected));
    }
  }

  void checkAccessor(const XMLElement& accessor) const {
    const auto array = by_id_.find("float_array" + std::string(attribute(accessor, "source")));
    if (array == by_id_.end()) return;
    double width = 0;
    for (auto* p = accessor.FirstChildElement(); p != nullptr; p = p->NextSiblingElement()) ++width;
    const auto number = [&](const char* name, std::size_t fallback) {
      return static_cast<double>(countOf(accessor, name, fallback));
    };
    if (number("count", 0) > 0 &&
        number("offset", 0) + (number("count", 0) - 1) * number("stride", 1) + width >
            static_cast<double>(countOf(*array->second, "count", 0))) {
      placeOf(accessor).fail("<accessor> reaches past the end of its array");
    }
  }

  // Adds the faces of a list of primitives to those of its geometry.
  void checkPrimitives(const XMLElement& list, std::string_view name) {
    const Place place = placeOf(list);
    std::size_t inputs = 1;
    std::vector<std::size_t> runs;
    for (auto* c = list.FirstChildElement(); c != nullptr; c = c->NextSiblingElement()) {
      inputs = std::max(inputs, countOf(*c, "offset", 0) + 1);
      if (std::string_view(c->Name()) == "p") runs.push_back(countValues(*c, true));
    }
    std::size_t& faces = mesh_faces_[list.Parent()];
    if (isOneOf(name, {"polygons", "tristrips", "linestrips"})) {
      const std::size_t least = name == "linestrips" ? 2 : 3;
      for (const std::size_t run : runs) {
        if (run % inputs != 0 || run / inputs < least) {
          place.fail("a <p> of <" + std::string(name) + "> has too few indices");
        }
        faces += name == "polygons" ? 1 : run / inputs - least + 1;
      }
      return;
    }
    // The indices of <triangles>, <lines> and <polylist> must fill their count exactly.
    const std::size_t indices = std::accumulate(runs.begin(), runs.end(), std::size_t{0});
    const std::size_t count = countOf(list, "count", 0);
    std::size_t corners = count * (name == "lines" ? 2 : 3);
    if (name == "polylist") {
      const auto sizes = splitWords(textOf(list.FirstChildElement("vcount")));
      if (sizes.size() != count) place.fail("<vcount> does not match the count of <polylist>");
      corners = 0;
      for (const auto size : sizes) corners += std::min(place.count(size, "a size"), indices + 1);
    }
    if (indices % inputs != 0 || indices / inputs != corners) {
      place.fail("the indices of <" + std::string(name) + "> do not match its count");
    }
    faces += count;
  }

  // As a double, which instances cannot overflow.
  double countFaces(const XMLElement& node, std::size_t depth) {
    if (depth > kMaxNodeDepth || ++nodes_ > kMaxNodes) {
      placeOf(node).fail("the nodes contain themselves, or pass the limit of " +
                         std::to_string(kMaxNodeDepth) + " levels or " + std::to_string(kMaxNodes) +
                         " instances");
    }
    double faces = 0;
    for (auto* c = node.FirstChildElement(); c != nullptr; c = c->NextSiblingElement()) {
      const std::string_view name = c->Name();
      if (name == "node") faces += countFaces(*c, depth + 1);
      if (name == "instance_node") faces += countFaces(target(*c, "node"), depth + 1);
      if (name == "instance_geometry") {
        faces += static_cast<double>(mesh_faces_[target(*c, "geometry").FirstChildElement("mesh")]);
      }
    }
    return faces;
  }

  // Assimp applies the file's unit to everything.
  void checkUnit(const XMLElement& unit) const {
    const auto metres = [&](const XMLElement* element) {
      const std::string_view text = element != nullptr ? attribute(*element, "meter") : "";
      return text.empty() ? 1 : placeOf(*element).number(text, "the unit");
    };
    if (metres(&unit) <= 0) placeOf(unit).fail("the unit must be more than zero");
    const XMLElement* asset = unit.GetDocument()->RootElement()->FirstChildElement("asset");
    if (metres(&unit) != metres(asset != nullptr ? asset->FirstChildElement("unit") : nullptr)) {
      placeOf(unit).fail("a part has a <unit> of its own; export the file in one unit");
    }
  }

  void check(const XMLElement& element) {
    const std::string_view name = element.Name();
    if (isOneOf(name, {"extra", "library_animations", "library_effects", "library_images",
                       "library_materials"})) {
      return;
    }
    // Assimp hands a fan on as the polygon of its corners, which is another surface.
    if (isOneOf(name, {"instance_controller", "ph", "skew", "trifans"})) {
      placeOf(element).fail("<" + std::string(name) + "> is not supported; export plain triangles");
    }
    if (name == "instance_geometry" &&
        target(element, "geometry").FirstChildElement("mesh") == nullptr) {
      placeOf(element).fail("the geometry " + quote(attribute(element, "url")) +
                            " is not a <mesh>");
    }
    if (name == "unit") checkUnit(element);
    if (name == "float_array") requireValues(element, countOf(element, "count", 0));
    if (name == "accessor") checkAccessor(element);
    if (isOneOf(name, {"triangles", "lines", "polylist", "polygons", "tristrips", "linestrips"})) {
      checkPrimitives(element, name);
    }
    if (name == "p") countValues(element, true);
    if (std::string_view(element.Parent()->Value() != nullptr ? element.Parent()->Value() : "") ==
        "node") {
      if (name == "matrix") requireValues(element, 16);
      if (name == "rotate") requireValues(element, 4);
      if (name == "translate" || name == "scale") requireValues(element, 3);
    }
    for (auto* c = element.FirstChildElement(); c != nullptr; c = c->NextSiblingElement())
      check(*c);
  }

  const std::string& file_;
  std::map<std::string, const XMLElement*> by_id_;  // By "name#id".
  std::map<const tinyxml2::XMLNode*, std::size_t> mesh_faces_;
  std::size_t nodes_ = 0;
  double faces_ = 0;
};

}  // namespace

std::size_t binaryStlSize(std::string_view bytes) {
  if (bytes.size() < kStlHeaderBytes + 4) return 0;
  std::size_t triangles = 0;
  for (std::size_t i = 4; i-- > 0;) {
    triangles = triangles << 8U | static_cast<unsigned char>(bytes[kStlHeaderBytes + i]);
  }
  return kStlHeaderBytes + 4 + 50 * triangles;
}

Polygons parseBinaryStl(std::string bytes, const std::string& file) {
  if (bytes.size() == kStlHeaderBytes + 4) return {};
  // The header is free text, which Assimp might take for a byte-order mark.
  std::fill_n(bytes.begin(), kStlHeaderBytes, ' ');
  return import(bytes, "stl", file);
}

Polygons parseCollada(std::string text, const std::string& file) {
  // The text is UTF-8 by now, whatever its declaration says.
  if (const std::size_t start = text.find("<?xml"); start != std::string::npos) {
    const std::size_t end = std::min(text.find("?>", start), text.size() - 2) + 2;
    std::replace_if(
        text.data() + start, text.data() + end, [](char c) { return c != '\n'; }, ' ');
  }
  double faces = 0;
  {
    tinyxml2::XMLDocument document;
    if (document.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
      throw ReadError(file, static_cast<std::size_t>(document.ErrorLineNum()),
                      std::string("the XML is truncated, malformed or nested too deeply (") +
                          document.ErrorName() + ")");
    }
    const XMLElement* root = document.RootElement();
    if (root == nullptr || std::string_view(root->Name()) != "COLLADA") {
      throw ReadError(file, 0, "not a mesh: the XML has no <COLLADA> element");
    }
    faces = ColladaCheck(*root, file).faces();
  }
  Polygons polygons = import(text, "dae", file);
  if (static_cast<double>(polygons.faceCount()) != faces) {
    throw ReadError(file, 0,
                    "Assimp read " + counted(polygons.faceCount(), "face") +
                        ", which are not those of the scene; export it without instances");
  }
  for (const Polygons::Vertex& vertex : polygons.vertices()) {
    if (std::max({std::abs(vertex[0]), std::abs(vertex[1]), std::abs(vertex[2])}) > 1e4) {
      throw ReadError(file, 0,
                      "the mesh reaches past 10 km from the origin, where DAE's single precision "
                      "loses millimetres; check its <unit>, or use OBJ, PLY or STL");
    }
  }
  return polygons;
}

}  // namespace fcl_curves::io::detail
