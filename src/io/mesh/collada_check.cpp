#include "io/mesh/collada_check.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <set>

#include "io/text.h"

namespace fcl_curves::io::detail {
namespace {

using tinyxml2::XMLElement;

constexpr std::size_t kMaxNodeDepth = 100;
constexpr std::size_t kMaxNodes = 1'000'000;

class ColladaCheck {
 public:
  ColladaCheck(const XMLElement& root, const std::string& file) : file_(file) {
    index(root);
    check(root);
    const XMLElement* scene = root.FirstChildElement("scene");
    scene = scene != nullptr ? scene->FirstChildElement("instance_visual_scene") : nullptr;
    if (scene == nullptr) placeOf(root).fail("the mesh has no <instance_visual_scene>");
    faces_ = countFaces(instanced(*scene, "visual_scene"), 0);
  }

  ColladaScene scene() const {
    ColladaScene scene{faces_, {}};
    for (const auto& [key, element] : by_id_) {
      if (startsWith(key, "geometry#") && shown_.count(element) == 0)
        scene.unused_geometry.emplace_back(colladaAttribute(*element, "id"));
    }
    return scene;
  }

 private:
  Place placeOf(const XMLElement& element) const {
    return {&file_, static_cast<std::size_t>(element.GetLineNum())};
  }

  std::size_t countOf(const XMLElement& element, const char* name, std::size_t fallback) const {
    const std::string_view text = colladaAttribute(element, name);
    if (trim(text).find_first_not_of("0123456789") != text.npos) {
      placeOf(element).fail(std::string(name) + " is " + quote(text) + ", but must be digits");
    }
    return text.empty() ? fallback : placeOf(element).count(text, name);
  }

  void index(const XMLElement& element) {
    if (isOneOf(element.Name(), {"node", "visual_scene"})) {
      ++node_ids_[colladaAttribute(element, "id")];
      if (colladaAttribute(element, "name") != colladaAttribute(element, "id")) {
        node_names_.insert(colladaAttribute(element, "name"));
      }
    }
    const std::string key = element.Name() + ("#" + std::string(colladaAttribute(element, "id")));
    if (!by_id_.emplace(key, &element).second && startsWith(key, "geometry#")) {
      placeOf(element).fail("two geometries have the id " + quote(colladaAttribute(element, "id")));
    }
    for (auto* c = element.FirstChildElement(); c != nullptr; c = c->NextSiblingElement())
      index(*c);
  }

  const XMLElement& target(const XMLElement& reference, const std::string& kind,
                           const char* key = "url") const {
    const std::string_view url = colladaAttribute(reference, key);
    const auto found = by_id_.find(kind + std::string(url));
    if (found == by_id_.end()) {
      placeOf(reference).fail("the " + kind + " " + quote(url) + " is not in this file");
    }
    return *found->second;
  }

  // Outside the top level of the libraries, Assimp takes the first node of that id or name.
  const XMLElement& instanced(const XMLElement& instance, const std::string& kind) const {
    const XMLElement& node = target(instance, kind);
    const std::string_view id = colladaAttribute(node, "id");
    const bool in_library = startsWith(node.Parent()->Value(), "library_");
    if (node_ids_.at(id) > 1 || (!in_library && node_names_.count(id) > 0)) {
      placeOf(instance).fail("several nodes have the id or name " + quote(id));
    }
    return node;
  }

  const XMLElement& soleInput(const XMLElement& parent, std::string_view semantic) const {
    std::vector<const XMLElement*> inputs;
    for (auto* c = parent.FirstChildElement("input"); c != nullptr;
         c = c->NextSiblingElement("input")) {
      if (colladaAttribute(*c, "semantic") == semantic) inputs.push_back(c);
    }
    if (inputs.size() != 1) {
      placeOf(parent).fail("<" + std::string(parent.Name()) + "> needs one " +
                           std::string(semantic) + " input");
    }
    return *inputs.front();
  }

  // Assimp fills a coordinate that has no parameter with another one.
  void checkPositions(const XMLElement& vertices) const {
    const XMLElement& source = target(soleInput(vertices, "POSITION"), "source", "source");
    const XMLElement* accessor = tinyxml2::XMLConstHandle(source)
                                     .FirstChildElement("technique_common")
                                     .FirstChildElement("accessor")
                                     .ToElement();
    if (accessor == nullptr) placeOf(source).fail("the positions have no <accessor>");
    std::vector<std::string_view> names;
    for (auto* p = accessor->FirstChildElement(); p != nullptr; p = p->NextSiblingElement()) {
      names.push_back(colladaAttribute(*p, "name"));
    }
    const auto once = [&](const char* name) {
      return std::count(names.begin(), names.end(), name) == 1;
    };
    if (!once("X") || !once("Y") || !once("Z") || countOf(*accessor, "stride", 1) < names.size()) {
      placeOf(*accessor).fail("the positions need the parameters X, Y and Z within their stride");
    }
  }

  // Assimp turns an index that is negative or too large into 0. Only other inputs may have one.
  void checkCorners(const XMLElement& list, std::size_t inputs) const {
    const std::size_t offset = countOf(soleInput(list, "VERTEX"), "offset", 0);
    for (auto* p = list.FirstChildElement("p"); p != nullptr; p = p->NextSiblingElement("p")) {
      std::string_view rest = colladaText(p);
      std::size_t i = 0;
      for (auto word = takeWord(rest); !word.empty(); word = takeWord(rest), ++i) {
        if (i % inputs == offset && placeOf(*p).count(word, "a vertex index") > INT32_MAX) {
          placeOf(*p).fail("there is no vertex " + quote(word));
        }
      }
    }
  }

  // The number of values in an element's text, each of which must be a number.
  std::size_t countValues(const XMLElement& element, bool whole) const {
    std::size_t count = 0;
    std::string_view rest = colladaText(&element);
    // Assimp stays for ever at a character that it does not know. It takes a decimal comma, and
    // normals may be NaN.
    const std::size_t stray =
        rest.find_first_not_of(whole ? " \t\n\r-0123456789" : " \t\n\r+-.,0123456789eEnNaAiIfF");
    if (stray != rest.npos) placeOf(element).fail(quote(rest.substr(stray)) + " is not a number");
    for (auto word = takeWord(rest); !word.empty(); word = takeWord(rest), ++count) {
      if (whole && word.find('-', 1) != word.npos) {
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
    const auto array =
        by_id_.find("float_array" + std::string(colladaAttribute(accessor, "source")));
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
    if (!runs.empty()) checkCorners(list, inputs);
    const std::size_t count = countOf(list, "count", 0);
    if (name == "polygons" && runs.size() != count) {  // Assimp would abort.
      place.fail("the number of <p> does not match the count of <polygons>");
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
    std::size_t corners = count * (name == "lines" ? 2 : 3);
    if (name == "polylist") {
      const auto sizes = splitWords(colladaText(list.FirstChildElement("vcount")));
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
      if (name == "instance_node") faces += countFaces(instanced(*c, "node"), depth + 1);
      if (name == "instance_geometry") {
        const XMLElement& geometry = target(*c, "geometry");
        shown_.insert(&geometry);
        faces += static_cast<double>(mesh_faces_[geometry.FirstChildElement("mesh")]);
      }
    }
    return faces;
  }

  // Assimp applies the file's unit to everything.
  void checkUnit(const XMLElement& unit) const {
    const auto metres = [&](const XMLElement* element) {
      const std::string_view text = element != nullptr ? colladaAttribute(*element, "meter") : "";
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
      placeOf(element).fail("the geometry " + quote(colladaAttribute(element, "url")) +
                            " is not a <mesh>");
    }
    if (name == "unit") checkUnit(element);
    if (name == "float_array") requireValues(element, countOf(element, "count", 0));
    if (name == "accessor") checkAccessor(element);
    if (name == "vertices") checkPositions(element);
    if (isOneOf(name, {"triangles", "lines", "polylist", "polygons", "tristrips", "linestrips"})) {
      checkPrimitives(element, name);
    }
    if (name == "p" || name == "vcount") countValues(element, true);
    if (isOneOf(element.Parent()->Value() != nullptr ? element.Parent()->Value() : "",
                {"node", "visual_scene"})) {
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
  std::map<std::string_view, std::size_t> node_ids_;  // How many nodes have each.
  std::set<std::string_view> node_names_;             // Those that differ from the node's id.
  std::set<const XMLElement*> shown_;                 // The geometries that the scene uses.
  std::size_t nodes_ = 0;
  double faces_ = 0;
};

}  // namespace

std::string_view colladaAttribute(const XMLElement& element, const char* name) {
  const char* value = element.Attribute(name);
  return value != nullptr ? value : "";
}

std::string_view colladaText(const XMLElement* element) {
  return element != nullptr && element->GetText() != nullptr ? element->GetText() : "";
}

ColladaScene checkCollada(const XMLElement& root, const std::string& file) {
  return ColladaCheck(root, file).scene();
}

}  // namespace fcl_curves::io::detail
