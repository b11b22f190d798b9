// What an SRDF says about collisions: the pairs of links that may touch, and the virtual joint.

#include <algorithm>
#include <set>

#include "io/robot/parsers.h"
#include "io/robot/robot_xml.h"

namespace fcl_curves::io {
namespace detail {
namespace {

scene::VirtualJoint virtualJointOf(const RobotDocument& document, const XMLElement& element) {
  using Type = scene::VirtualJoint::Type;
  const std::string type = lowerCase(document.attribute(element, "type"));
  const std::string frame = document.attribute(element, "parent_frame");
  // srdfdom takes any other type for "fixed".
  return {document.attribute(element, "name"),
          type == "planar"     ? Type::kPlanar
          : type == "floating" ? Type::kFloating
                               : Type::kFixed,
          frame.substr(startsWith(frame, "/") ? 1 : 0)};
}

// MoveIt takes the first that joins a frame to the root link.
bool isVirtualJointOf(const XMLElement& element, const Robot& robot) {
  const char* const child = element.Attribute("child_link");
  const char* const frame = element.Attribute("parent_frame");
  return std::string_view(element.Name()) == "virtual_joint" && child != nullptr &&
         trim(child) == robot.links()[0].name && frame != nullptr && !trim(frame).empty();
}

}  // namespace

// As in MoveIt, <enable_collisions> makes exceptions to <disable_default_collisions> only.
Srdf parseSrdf(const std::string& text, const std::string& file, const Robot& robot,
               std::vector<std::string>& notes) {
  RobotDocument document(text, file);
  Srdf srdf;
  AllowedCollisions exceptions;
  std::set<std::string> by_default;
  std::set<std::string> named;
  const auto link_in = [&](const XMLElement* element, const char* attribute) {
    return *named.insert(document.attribute(*element, attribute)).first;
  };
  for (const XMLElement* element : document.children(document.root())) {
    const std::string_view name = element->Name();
    if (name == "link") document.place(*element).fail("this is a URDF, not an SRDF");
    if (name == "disable_default_collisions") {
      by_default.insert(link_in(element, "link"));
    } else if (name == "disable_collisions" || name == "enable_collisions") {
      (name == "disable_collisions" ? srdf.allowed : exceptions)
          .allow(link_in(element, "link1"), link_in(element, "link2"));
    } else if (!srdf.virtual_joint && isVirtualJointOf(*element, robot)) {
      srdf.virtual_joint = virtualJointOf(document, *element);
    } else if (!isOneOf(name, {"group", "group_state", "end_effector", "passive_joint",
                               "joint_property", "link_sphere_approximation"})) {
      document.markUnused(*element);
    }
  }
  for (const Link& link : robot.links()) {
    named.erase(link.name);
    if (by_default.count(link.name) == 0) continue;
    for (const Link& other : robot.links()) {
      if (&other == &link || exceptions.allows(link.name, other.name)) continue;
      srdf.allowed.allow(link.name, other.name);
    }
  }
  if (!named.empty()) {
    notes.push_back("it names links that the robot lacks: " +
                    quotedList({named.begin(), named.end()}));
  }
  document.noteUnused(notes);
  return srdf;
}

}  // namespace detail

AllowedCollisions readSrdf(const std::string& file, const Robot& robot) {
  std::vector<std::string> notes;
  return detail::parseSrdf(detail::readText(file, detail::kMaxRobotXmlBytes), file, robot, notes)
      .allowed;
}

}  // namespace fcl_curves::io
