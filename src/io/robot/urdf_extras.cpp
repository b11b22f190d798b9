#include "io/robot/urdf_extras.h"

#include <algorithm>

#include "io/cells.h"

namespace fcl_curves::io::detail {
namespace {

// Whether a text holds a number other than `neutral`, or a macro that may stand for one.
bool holdsOtherNumber(const char* text, double neutral) {
  if (text == nullptr) return false;
  const std::vector<std::string_view> words = splitWords(text);
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return parseCell(word).value_or(neutral) != neutral || word.find('$') != word.npos;
  });
}

bool holdsGeometry(const XMLElement& element) {
  const std::vector<const XMLElement*> children = childrenOf(element);
  return std::any_of(children.begin(), children.end(), [](const XMLElement* child) {
    const std::string_view name = child->Name();
    return name == "geometry" || (name != "visual" && holdsGeometry(*child));
  });
}

}  // namespace

bool isHarmless(const XMLElement& element) {
  const std::string name = lowerCase(element.Name());
  if (name == "gazebo" || name == "mujoco") return !holdsGeometry(element);
  return isOneOf(name, {"visual", "material", "inertial", "contact", "dynamics", "calibration",
                        "safety_controller", "transmission", "ros2_control", "sensor",
                        "drake:proximity_properties"});
}

bool isShape(const XMLElement& element) {
  const std::string name = lowerCase(element.Name());
  return isOneOf(name.substr(name.find(':') + 1),
                 {"sphere", "box", "cylinder", "capsule", "ellipsoid", "cone", "plane", "mesh"});
}

bool isZero(const XMLElement& element) {
  for (const auto* given = element.FirstAttribute(); given != nullptr; given = given->Next()) {
    if (holdsOtherNumber(given->Value(), 0)) return false;
  }
  return !holdsOtherNumber(element.GetText(), 0);
}

bool mayMoveGeometry(const XMLElement& element, const tinyxml2::XMLAttribute& attribute) {
  const std::string name = lowerCase(attribute.Name());
  if (name.find(':') != std::string::npos || name == "name") return false;
  if (!holdsOtherNumber(attribute.Value(), name == "scale" ? 1 : 0)) return false;
  // These have optional numbers, which a misspelling would turn into their defaults.
  if (isOneOf(element.Name(), {"origin", "mesh", "mimic"})) return true;
  return std::string_view(element.Name()) != "axis" &&
         isOneOf(name, {"scale", "xyz", "rpy", "origin", "pos", "quat", "offset", "padding"});
}

}  // namespace fcl_curves::io::detail
