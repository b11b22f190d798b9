// MoveIt's .scene text, in its old layout and in the new one with object poses and subframes.

#include "io/cells.h"
#include "io/message/ros.h"
#include "io/message/scene_messages.h"
#include "io/message/scene_shapes.h"

namespace fcl_curves::io::detail {
namespace {

class SceneText {
 public:
  SceneText(std::string_view text, const std::string& file, std::vector<std::string>& notes)
      : lines_(text, file), notes_(notes) {}

  scene::SceneUpdate read() && {
    scene::SceneUpdate update;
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
      scene::Object object = readObject();
      if (!object.shapes.empty()) {
        update.objects.push_back({std::move(object), scene::Operation::kImport});
      }
      advance();
    }
    if (lines_.text().empty()) {
      notes_.emplace_back("the closing '.' is missing: check that the file is not cut short");
    } else if (lines_.text() != ".") {
      place().fail("expected '* name' or the closing '.', but found " + quote(lines_.text()));
    } else if (advance()) {
      place().fail("more text follows the closing '.'");
    }
    return update;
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
      return makeShape(type, sizes, place(), notes_);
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

  scene::Object readObject() {
    scene::Object object{std::string(trim(lines_.text().substr(1)))};
    // The new layout has the object's pose here, and subframes at the end.
    const bool new_layout = splitWords(nextLine("the number of shapes")).size() > 1;
    if (new_layout) {
      object.X_FO = poseFromHere();
      nextLine("the number of shapes");
    }
    for (auto shapes = place().count(lines_.text(), "the number of shapes"); shapes > 0; --shapes) {
      const Geometry geometry = readShape();
      nextLine("the position");
      const Eigen::Isometry3d X_OS = poseFromHere();
      nextNumbers(4, "the colour");
      object.shapes.emplace_back(geometry, X_OS);
    }
    if (!new_layout) return object;
    for (auto subframes = nextCounts(1, "the number of subframes")[0]; subframes > 0; --subframes) {
      const std::string name(nextLine("a subframe"));
      nextLine("the position");
      object.subframes[name] = poseFromHere();
    }
    return object;
  }

  Lines lines_;
  std::vector<std::string>& notes_;
};

}  // namespace

scene::SceneUpdate parseSceneText(std::string_view text, const std::string& file,
                                  std::vector<std::string>& notes) {
  return SceneText(text, file, notes).read();
}

}  // namespace fcl_curves::io::detail
