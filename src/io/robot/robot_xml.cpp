#include "io/robot/robot_xml.h"

#include <algorithm>

#include "io/message/notes.h"

namespace fcl_curves::io::detail {
namespace {

std::string printed(const XMLElement& element) {
  tinyxml2::XMLPrinter printer(nullptr, true);
  element.Accept(&printer);
  return printer.CStr();
}

}  // namespace

std::vector<const XMLElement*> childrenOf(const XMLElement& parent, const char* name) {
  std::vector<const XMLElement*> children;
  for (const XMLElement* child = parent.FirstChildElement(name); child != nullptr;
       child = child->NextSiblingElement(name)) {
    children.push_back(child);
  }
  return children;
}

RobotDocument::RobotDocument(const std::string& text, const std::string& file) : file_(file) {
  // tinyxml2 takes a declaration for an error unless it comes first, as ROS's parsers do not.
  std::string body = text;
  if (const std::size_t at = body.find("<?xml "); at != std::string::npos) {
    const std::size_t end = body.find("?>", at);
    if (end != std::string::npos) {
      std::replace_if(
          body.begin() + at, body.begin() + end + 2, [](char c) { return c != '\n'; }, ' ');
    }
  }
  if (document_.Parse(body.data(), body.size()) != tinyxml2::XML_SUCCESS) {
    throw ReadError(file, document_.ErrorLineNum(),
                    std::string("this is not well-formed XML (") + document_.ErrorName() + ")");
  }
  root_ = document_.RootElement();
  if (root_ == nullptr || std::string_view(root_->Name()) != "robot") {
    throw ReadError(file, 0, "expected a <robot> element at the top");
  }
  if (const XMLElement* next = root_->NextSiblingElement()) {
    place(*next).fail("an element follows the end of <robot>");
  }
}

Place RobotDocument::place(const XMLElement& element) const {
  return {&file_, static_cast<std::size_t>(element.GetLineNum())};
}

std::vector<const XMLElement*> RobotDocument::children(const XMLElement& parent) const {
  std::vector<const XMLElement*> result;
  for (const XMLElement* child : childrenOf(parent)) {
    // A definition adds nothing until it is used, and any use is refused.
    if (isOneOf(child->Name(), {"xacro:property", "xacro:arg", "xacro:macro"})) continue;
    if (startsWith(child->Name(), "xacro:")) {
      place(*child).fail(quote(child->Name()) + " has not been expanded; run xacro on the file");
    }
    result.push_back(child);
  }
  return result;
}

const XMLElement* RobotDocument::child(const XMLElement& parent, const char* name) const {
  const std::vector<const XMLElement*> all = childrenOf(parent, name);
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (printed(*all[i]) == printed(*all[0])) continue;
    place(*all[i]).fail(std::string("a second <") + name + "> in one <" + parent.Name() + ">");
  }
  return all.empty() ? nullptr : all[0];
}

std::string RobotDocument::attribute(const XMLElement& element, const char* name) const {
  const char* value = element.Attribute(name);
  if (value == nullptr || trim(value).empty()) {
    place(element).fail(quote(element.Name()) + " lacks the attribute '" + name + "'");
  }
  return std::string(trim(value));
}

void RobotDocument::markUnused(const XMLElement& element, const std::string& attribute) {
  const std::string tag = std::string("<") + element.Name() + ">";
  unused_.emplace(attribute.empty() ? tag : quote(attribute) + " of " + tag, place(element).line);
}

void RobotDocument::noteUnused(std::vector<std::string>& notes) const {
  noteUnusedInput(unused_, notes);
}

}  // namespace fcl_curves::io::detail
