// The shapes of a scene, and MoveIt's .scene text.

#include "fcl_curves/io/scene.h"

#include <algorithm>

#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/cone.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/plane.h>
#include <fcl/geometry/shape/sphere.h>

#include "fcl_curves/io/mesh.h"
#include "io/cells.h"
#include "io/message/scene_shapes.h"
#include "io/parsers.h"

namespace fcl_curves::io {
namespace detail {
namespace {

class SceneText {
 public:
  SceneText(std::string_view text, const std::string& file) : lines_(text, file) {}

  Scene read() && {
    Scene scene;
    // The scene's name, which may be blank, and any title come before the first object.
    while (advance() && !atObject() && lines_.text() != ".") {
      if (isOneOf(lowerCase(lines_.text()),
                  {"box", "sphere", "cylinder", "cone", "plane", "mesh"}) &&
          place().line > 1) {
        place().fail("a shape comes before the first '* name' line");
      }
    }
    if (lines_.text().empty()) {
      place().fail(
          "not a MoveIt .scene file or PlanningScene: it has no '* name' line and no 'world' key");
    }
    while (atObject()) {
      SceneObject object = readObject();
      if (!object.shapes.empty()) scene.objects.push_back(std::move(object));
      advance();
    }
    if (lines_.text().empty()) {
      scene.notes.emplace_back("the closing '.' is missing: check that the file is not cut short");
    } else if (lines_.text() != ".") {
      place().fail("expected '* name' or the closing '.', but found " + quote(lines_.text()));
    } else if (advance()) {
      place().fail("more text follows the closing '.'");
    }
    return scene;
  }

 private:
  const Place& place() const { return lines_.place(); }
  bool atObject() const { return startsWith(lines_.text(), "*"); }

  bool advance() {
    while (lines_.next()) {
      if (!startsWith(lines_.text(), "#")) return true;
    }
    return false;
  }

  std::string_view nextLine(const std::string& what) {
    if (!advance()) place().fail("the scene is truncated: " + what + " is missing");
    return lines_.text();
  }

  std::vector<double> numbersHere(std::size_t count, const std::string& what) const {
    const auto words = splitWords(lines_.text());
    if (words.size() != count) {
      place().fail(what + " must be " + std::to_string(count) + " numbers, but is " +
                   quote(lines_.text()));
    }
    std::vector<double> values;
    values.reserve(count);
    for (const auto word : words) values.push_back(cellNumber(word, "a value of " + what, place()));
    return values;
  }

  std::vector<double> nextNumbers(std::size_t count, const std::string& what) {
    nextLine(what);
    return numbersHere(count, what);
  }

  std::vector<std::size_t> nextCounts(std::size_t count, const std::string& what) {
    nextNumbers(count, what);
    std::vector<std::size_t> values;
    for (const auto word : splitWords(lines_.text())) values.push_back(place().count(word, what));
    return values;
  }

  Eigen::Isometry3d poseFromHere() {
    const std::vector<double> position = numbersHere(3, "the position");
    return makePose(position, nextNumbers(4, "the quaternion"));
  }

  Geometry readShape() {
    const std::string type = lowerCase(nextLine("a shape"));
    if (type != "mesh") {
      const auto sizes = nextNumbers(sizeCount(type, place()), "the size of the " + type);
      return makeShape(type, sizes, place());
    }
    const auto counts = nextCounts(2, "the size of the mesh");
    Polygons polygons;
    for (std::size_t i = 0; i < counts[0]; ++i) {
      const auto p = nextNumbers(3, "a vertex");
      polygons.addVertex({p[0], p[1], p[2]}, place());
    }
    for (std::size_t i = 0; i < counts[1]; ++i)
      polygons.addFace(nextCounts(3, "a triangle"), place());
    return makeMesh(polygons, place());
  }

  SceneObject readObject() {
    SceneObject object;
    object.name = trim(lines_.text().substr(1));
    // The new layout has the object's pose here, and subframes at the end.
    const bool new_layout = splitWords(nextLine("the number of shapes")).size() > 1;
    Eigen::Isometry3d X_WO = Eigen::Isometry3d::Identity();
    if (new_layout) {
      X_WO = poseFromHere();
      nextLine("the number of shapes");
    }
    for (auto shapes = place().count(lines_.text(), "the number of shapes"); shapes > 0; --shapes) {
      const Geometry geometry = readShape();
      nextLine("the position");
      const Eigen::Isometry3d X_OS = poseFromHere();
      nextNumbers(4, "the colour");
      object.shapes.push_back(std::make_shared<fcl::CollisionObjectd>(geometry, X_WO * X_OS));
    }
    if (!new_layout) return object;
    for (auto subframes = nextCounts(1, "the number of subframes")[0]; subframes > 0; --subframes) {
      nextLine("a subframe");
      nextLine("the position");
      poseFromHere();
    }
    return object;
  }

  Lines lines_;
};

// A .scene file's name line may look like a YAML key, so its own marks are looked for first.
bool hasSceneMarks(std::string_view text, const std::string& file) {
  for (Lines lines(text, file); lines.next();) {
    if (startsWith(lines.raw(), "* ") || lines.text() == ".") return true;
  }
  return false;
}

}  // namespace

std::size_t sizeCount(const std::string& type, const Place& place) {
  if (type == "sphere") return 1;
  if (type == "cylinder" || type == "cone") return 2;
  if (type == "box") return 3;
  if (type == "plane") return 4;
  place.fail("the shape " + quote(type) +
             " is not supported; a scene may hold box, sphere, cylinder, cone, plane and mesh");
}

Geometry makeShape(const std::string& type, const std::vector<double>& sizes, const Place& place) {
  if (type == "plane") {
    const Eigen::Vector3d normal(sizes[0], sizes[1], sizes[2]);
    if (normal.norm() < 1e-50) place.fail("the plane's normal is zero");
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

Scene parseScene(std::string bytes, const std::string& file) {
  const std::string text = decodeText(std::move(bytes), file);
  if (looksLikeYaml(text) && !hasSceneMarks(text, file)) {
    return parsePlanningScene(Yaml::parse(text, file));
  }
  return SceneText(text, file).read();
}

}  // namespace detail

Scene readScene(const std::string& file) {
  return detail::parseScene(detail::readBytes(file), file);
}

}  // namespace fcl_curves::io
