#include "io/robot/robot_xml.h"

#include <algorithm>
#include <filesystem>

#include <tinyxml2.h>

#include "io/robot/parsers.h"
#include "math/require.h"
#include "motion/skeleton.h"

namespace fcl_curves::io::detail {
namespace {

using tinyxml2::XMLElement;

std::vector<const XMLElement*> childrenOf(const XMLElement& parent, const char* name = nullptr) {
  std::vector<const XMLElement*> children;
  for (const XMLElement* child = parent.FirstChildElement(name); child != nullptr;
       child = child->NextSiblingElement(name)) {
    children.push_back(child);
  }
  return children;
}

// A document whose one top element is <robot>. tinyxml2 limits its depth.
class RobotDocument {
 public:
  RobotDocument(const std::string& text, const std::string& file) : file_(file) {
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

  const XMLElement& root() const { return *root_; }

  Place place(const XMLElement& element) const {
    return {&file_, static_cast<std::size_t>(element.GetLineNum())};
  }

  // Refuses a macro among the children, which could stand for anything.
  std::vector<const XMLElement*> children(const XMLElement& parent) const {
    std::vector<const XMLElement*> all = childrenOf(parent);
    for (const XMLElement* child : all) {
      if (!startsWith(child->Name(), "xacro:")) continue;
      place(*child).fail(quote(child->Name()) + " has not been expanded; run xacro on the file");
    }
    return all;
  }

  // The one child of that name, or null.
  const XMLElement* child(const XMLElement& parent, const char* name) const {
    const std::vector<const XMLElement*> all = childrenOf(parent, name);
    if (all.size() > 1) {
      place(*all[1]).fail(std::string("a second <") + name + "> in one <" + parent.Name() + ">");
    }
    return all.empty() ? nullptr : all[0];
  }

  std::string attribute(const XMLElement& element, const char* name) const {
    const char* value = element.Attribute(name);
    if (value == nullptr || trim(value).empty()) {
      place(element).fail(quote(element.Name()) + " lacks the attribute '" + name + "'");
    }
    return std::string(trim(value));
  }

 private:
  const std::string& file_;
  tinyxml2::XMLDocument document_;
  const XMLElement* root_ = nullptr;
};

// Copies what matters of a URDF. urdfdom gives up on a link at a flaw in its inertia, its looks or
// one of its collision elements, and keeps the link without the rest. It also takes the first of
// several shapes or origins, and accepts a link with two parents.
class UrdfChecker {
 public:
  UrdfChecker(const std::string& text, const std::string& file) : document_(text, file) {}

  CheckedUrdf run() {
    out_.OpenElement("robot");
    out_.PushAttribute("name", "robot");
    const std::vector<const XMLElement*> elements = document_.children(document_.root());
    for (const XMLElement* element : elements) {
      if (is(*element, "link")) copyLink(*element);
      if (is(*element, "collision")) fail(*element, "<collision> stands outside any link");
    }
    for (const XMLElement* element : elements) {
      if (is(*element, "joint")) copyJoint(*element);
    }
    requireOneRoot();
    out_.CloseElement();
    result_.xml = out_.CStr();
    return result_;
  }

 private:
  struct Attribute {
    const char* name;
    std::size_t numbers;  ///< How many it holds; 0 for text.
    bool required;
  };

  [[noreturn]] void fail(const XMLElement& element, const std::string& cause) const {
    document_.place(element).fail(owner_ + cause);
  }

  bool is(const XMLElement& element, const std::string& name) const {
    if (element.Name() == name) return true;
    if (lowerCase(element.Name()) == name) fail(element, "<" + name + "> must be in lower case");
    return false;
  }

  const XMLElement* child(const XMLElement& parent, const char* name) const {
    for (const XMLElement* element : document_.children(parent)) is(*element, name);
    return document_.child(parent, name);
  }

  std::string numbers(const XMLElement& element, const Attribute& attribute) const {
    const std::string text = document_.attribute(element, attribute.name);
    const std::string what = std::string("'") + attribute.name + "' of <" + element.Name() + ">";
    if (text.find("${") != std::string::npos || text.find("$(") != std::string::npos) {
      fail(element, what + " has not been expanded; run xacro on the file");
    }
    const std::vector<std::string_view> words = splitWords(text);
    if (words.size() != attribute.numbers) {
      fail(element, what + " is " + quote(text) + "; expected " +
                        (attribute.numbers == 1 ? "one number" : "three numbers"));
    }
    std::string clean;
    for (const std::string_view word : words) {
      if (!clean.empty()) clean += ' ';
      clean += fcl_curves::detail::toText(document_.place(element).number(word, owner_ + what));
    }
    return clean;
  }

  // An attribute that is not listed might move or resize something, so it is refused.
  void copy(const XMLElement* element, std::initializer_list<Attribute> known) {
    if (element == nullptr) return;
    for (const auto* given = element->FirstAttribute(); given != nullptr; given = given->Next()) {
      const std::string_view name = given->Name();
      const auto same = [&](const Attribute& attribute) { return name == attribute.name; };
      if (name.find(':') != name.npos || std::any_of(known.begin(), known.end(), same)) continue;
      fail(*element, quote(element->Name()) + " has the unknown attribute " + quote(name));
    }
    out_.OpenElement(element->Name());
    for (const Attribute& attribute : known) {
      if (!attribute.required && element->Attribute(attribute.name) == nullptr) continue;
      const std::string value = attribute.numbers > 0
                                    ? numbers(*element, attribute)
                                    : document_.attribute(*element, attribute.name);
      out_.PushAttribute(attribute.name, value.c_str());
    }
    out_.CloseElement();
  }

  void copyOrigin(const XMLElement& parent) {
    copy(child(parent, "origin"), {{"xyz", 3, false}, {"rpy", 3, false}});
  }

  // Opens a link or joint, and returns its name.
  std::string open(const XMLElement& element, std::set<std::string>& all) {
    std::string name = document_.attribute(element, "name");
    owner_ = element.Name() + (" " + quote(name)) + ": ";
    if (!all.insert(name).second) fail(element, "the name is taken");
    if (all.size() > fcl_curves::detail::kMaxLinks) fail(element, "there are more than 1000");
    out_.OpenElement(element.Name());
    out_.PushAttribute("name", name.c_str());
    return name;
  }

  void close() {
    out_.CloseElement();
    owner_.clear();
  }

  void copyLink(const XMLElement& link) {
    std::vector<std::size_t>& lines = result_.links[open(link, link_names_)];
    for (const XMLElement* element : document_.children(link)) {
      if (!is(*element, "collision")) continue;
      lines.push_back(document_.place(*element).line);
      out_.OpenElement("collision");
      copyOrigin(*element);
      copyGeometry(*element);
      out_.CloseElement();
    }
    close();
  }

  void copyGeometry(const XMLElement& collision) {
    const XMLElement* geometry = child(collision, "geometry");
    if (geometry == nullptr) fail(collision, "<collision> has no <geometry>");
    const std::vector<const XMLElement*> shapes = document_.children(*geometry);
    if (shapes.size() != 1) fail(*geometry, "<geometry> must hold exactly one shape");
    const XMLElement* shape = shapes[0];
    out_.OpenElement("geometry");
    if (is(*shape, "sphere")) {
      copy(shape, {{"radius", 1, true}});
    } else if (is(*shape, "box")) {
      copy(shape, {{"size", 3, true}});
    } else if (is(*shape, "cylinder")) {
      copy(shape, {{"radius", 1, true}, {"length", 1, true}});
    } else if (is(*shape, "mesh")) {
      copy(shape, {{"filename", 0, true}, {"scale", 3, false}});
    } else {
      fail(*shape, "the shape " + quote(shape->Name()) + " is not a sphere, box, cylinder or mesh");
    }
    out_.CloseElement();
  }

  void copyJoint(const XMLElement& joint) {
    open(joint, joint_names_);
    const std::string type = document_.attribute(joint, "type");
    if (!isOneOf(type, {"revolute", "continuous", "prismatic", "fixed"})) {
      fail(joint, "the type " + quote(type) +
                      " is not supported; use revolute, continuous, prismatic or fixed joints");
    }
    out_.PushAttribute("type", type.c_str());
    copyOrigin(joint);
    const std::string parent = copyEnd(joint, "parent");
    const std::string link = copyEnd(joint, "child");
    for (auto above = parents_.find(parent); above != parents_.end();
         above = parents_.find(above->second)) {
      if (above->second == link) fail(joint, "it closes a loop of links");
    }
    if (parent == link) fail(joint, "it joins a link to itself");
    if (!parents_.emplace(link, parent).second) {
      fail(joint, "link " + quote(link) + " already has a parent");
    }
    if (type != "fixed") {
      copy(child(joint, "axis"), {{"xyz", 3, true}});
      copy(child(joint, "mimic"),
           {{"joint", 0, true}, {"multiplier", 1, false}, {"offset", 1, false}});
      copyLimit(joint, type != "continuous");
    }
    close();
  }

  std::string copyEnd(const XMLElement& joint, const char* name) {
    const XMLElement* end = child(joint, name);
    if (end == nullptr) fail(joint, std::string("it has no <") + name + ">");
    copy(end, {{"link", 0, true}});
    std::string link = document_.attribute(*end, "link");
    if (link_names_.count(link) == 0) fail(*end, "there is no link " + quote(link));
    return link;
  }

  void requireOneRoot() const {
    std::vector<std::string> roots;
    for (const std::string& link : link_names_) {
      if (parents_.count(link) == 0) roots.push_back(link);
    }
    if (roots.empty()) fail(document_.root(), "there is no <link>");
    if (roots.size() == 1) return;
    fail(document_.root(),
         "no joints connect links " + quote(roots[0]) + " and " + quote(roots[1]));
  }

  // Limits move nothing, so other attributes, such as a vendor's acceleration, may pass.
  void copyLimit(const XMLElement& joint, bool bounded) {
    const XMLElement* limit = child(joint, "limit");
    if (limit == nullptr && bounded) fail(joint, "it has no <limit>");
    if (limit == nullptr) return;
    out_.OpenElement("limit");
    out_.PushAttribute("effort", "0");
    for (const char* name : {"lower", "upper", "velocity"}) {
      const char* text = limit->Attribute(name);
      // Stand-ins for no limit, such as "inf" or 1.79769e+308, are common.
      const std::optional<double> value = text == nullptr ? 0.0 : parseNumber(trim(text));
      if (!value || std::isnan(*value)) {
        fail(*limit, std::string("'") + name + "' of <limit> is " + quote(text) + ", not a number");
      }
      const double huge = fcl_curves::detail::kHuge;
      out_.PushAttribute(name, fcl_curves::detail::toText(std::clamp(*value, -huge, huge)).c_str());
    }
    out_.CloseElement();
  }

  RobotDocument document_;
  tinyxml2::XMLPrinter out_;
  CheckedUrdf result_;
  std::set<std::string> link_names_;
  std::set<std::string> joint_names_;
  std::map<std::string, std::string> parents_;
  std::string owner_;  ///< Names the link or joint at hand, for messages.
};

}  // namespace

CheckedUrdf checkUrdf(const std::string& text, const std::string& file) {
  return UrdfChecker(text, file).run();
}

std::string packageName(const std::string& manifest) {
  std::error_code error;
  tinyxml2::XMLDocument document;
  if (!std::filesystem::is_regular_file(manifest, error) ||
      document.LoadFile(manifest.c_str()) != tinyxml2::XML_SUCCESS) {
    return {};
  }
  const XMLElement* name = tinyxml2::XMLHandle(document)
                               .FirstChildElement("package")
                               .FirstChildElement("name")
                               .ToElement();
  if (name == nullptr || name->GetText() == nullptr) return {};
  return std::string(trim(name->GetText()));
}

// As in MoveIt, <enable_collisions> makes exceptions to <disable_default_collisions> only.
AllowedCollisions parseSrdf(const std::string& text, const std::string& file, const Robot& robot) {
  const RobotDocument document(text, file);
  AllowedCollisions allowed;
  AllowedCollisions exceptions;
  std::set<std::string> by_default;
  for (const XMLElement* element : document.children(document.root())) {
    const std::string_view name = element->Name();
    if (name == "link") document.place(*element).fail("this is a URDF, not an SRDF");
    if (name == "disable_default_collisions") {
      by_default.insert(document.attribute(*element, "link"));
    } else if (name == "disable_collisions" || name == "enable_collisions") {
      (name == "disable_collisions" ? allowed : exceptions)
          .allow(document.attribute(*element, "link1"), document.attribute(*element, "link2"));
    }
  }
  for (const Link& link : robot.links()) {
    if (by_default.count(link.name) == 0) continue;
    for (const Link& other : robot.links()) {
      if (&other == &link || exceptions.allows(link.name, other.name)) continue;
      allowed.allow(link.name, other.name);
    }
  }
  return allowed;
}

}  // namespace fcl_curves::io::detail

namespace fcl_curves::io {

AllowedCollisions readSrdf(const std::string& file, const Robot& robot) {
  return detail::parseSrdf(detail::readText(file, detail::kMaxRobotXmlBytes), file, robot);
}

}  // namespace fcl_curves::io
