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

bool holdsCollision(const XMLElement& element) {
  const std::vector<const XMLElement*> children = childrenOf(element);
  return std::any_of(children.begin(), children.end(), [](const XMLElement* child) {
    const bool collision = std::string_view(child->Name()) == "collision";
    return collision ? child->FirstChildElement("geometry") != nullptr : holdsCollision(*child);
  });
}

bool holdsOtherNumber(const XMLElement& element, double neutral) {
  for (const auto* given = element.FirstAttribute(); given != nullptr; given = given->Next()) {
    if (holdsOtherNumber(given->Value(), neutral)) return true;
  }
  return holdsOtherNumber(element.GetText(), neutral);
}

// Whether the element leaves one of its optional numbers to the default.
bool lacksOptionalNumber(const XMLElement& element) {
  const std::string_view name = element.Name();
  const auto lacks = [&](const char* attribute) { return element.Attribute(attribute) == nullptr; };
  return (name == "origin" && (lacks("xyz") || lacks("rpy"))) ||
         (name == "mesh" && lacks("scale")) ||
         (name == "mimic" && (lacks("multiplier") || lacks("offset")));
}

}  // namespace

bool isHarmless(const XMLElement& element) {
  return !holdsCollision(element) &&
         isOneOf(lowerCase(element.Name()),
                 {"gazebo", "mujoco", "visual", "material", "inertial", "contact", "dynamics",
                  "calibration", "safety_controller", "transmission", "ros2_control", "sensor",
                  "drake:proximity_properties"});
}

bool isShape(const XMLElement& element) {
  const std::string name = lowerCase(element.Name());
  return isOneOf(name.substr(name.find(':') + 1),
                 {"sphere", "box", "cylinder", "capsule", "ellipsoid", "cone", "plane", "mesh"});
}

bool mayLoseGeometry(const XMLElement& element, const XMLElement& parent) {
  const std::string name = lowerCase(element.Name());
  if (isShape(element) || isOneOf(name, {"collision", "geometry"})) return true;
  if (isOneOf(name, {"link", "visual", "inertial"})) return holdsCollision(element);
  const bool in_shape = isShape(parent) || isOneOf(parent.Name(), {"collision", "geometry"});
  return in_shape && isOneOf(name, {"origin", "pose", "scale"}) &&
         holdsOtherNumber(element, name == "scale" ? 1 : 0);
}

bool mayMoveGeometry(const XMLElement& element, const tinyxml2::XMLAttribute& attribute) {
  const std::string name = lowerCase(attribute.Name());
  if (name.find(':') != std::string::npos || name == "name") return false;
  if (!holdsOtherNumber(attribute.Value(), name == "scale" ? 1 : 0)) return false;
  // It may be that number under a misspelt name.
  const std::size_t count = std::string_view(element.Name()) == "mimic" ? 1 : 3;
  if (lacksOptionalNumber(element) && splitWords(attribute.Value()).size() == count) return true;
  return std::string_view(element.Name()) != "axis" &&
         (startsWith(name, "quat") ||
          isOneOf(name, {"scale", "xyz", "rpy", "origin", "pos", "offset", "padding"}));
}

}  // namespace fcl_curves::io::detail
