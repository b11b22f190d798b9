#include "io/robot/urdf_check.h"

#include <algorithm>
#include <set>

#include "io/robot/robot_xml.h"
#include "io/robot/urdf_extras.h"
#include "math/require.h"
#include "motion/skeleton.h"

namespace fcl_curves::io::detail {
namespace {

constexpr const char* kDeclareConvex = "drake:declare_convex";

class UrdfChecker {
 public:
  UrdfChecker(const std::string& text, const std::string& file) : document_(text, file) {}

  CheckedUrdf run(std::vector<std::string>& notes) {
    out_.OpenElement("robot");
    out_.PushAttribute("name", "robot");
    const std::vector<const XMLElement*> elements = document_.children(document_.root());
    for (const XMLElement* element : elements) {
      if (is(*element, "collision")) fail(*element, "<collision> stands outside any link");
      if (is(*element, "link")) {
        copyLink(*element);
      } else if (!is(*element, "joint") && !isHarmless(*element)) {
        document_.markUnused(*element);
      }
    }
    for (const XMLElement* element : elements) {
      if (is(*element, "joint")) copyJoint(*element);
    }
    requireOneRoot();
    out_.CloseElement();
    document_.noteUnused(notes);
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

  // Records all children but the known ones, and refuses those that would place or size something.
  void passOverChildren(const XMLElement& parent, std::initializer_list<std::string_view> known) {
    for (const XMLElement* element : document_.children(parent)) {
      const std::string name = lowerCase(element->Name());
      if (isOneOf(name, known) || isHarmless(*element)) continue;
      if (mayLoseGeometry(*element, parent)) {
        fail(*element, "<" + name + "> does not belong in <" + parent.Name() +
                           ">, where urdfdom would pass over it");
      }
      document_.markUnused(*element);
    }
  }

  void passOverAttributes(const XMLElement& element, std::initializer_list<Attribute> known) {
    for (const auto* given = element.FirstAttribute(); given != nullptr; given = given->Next()) {
      const std::string_view name = given->Name();
      const auto same = [&](const Attribute& attribute) { return name == attribute.name; };
      if (startsWith(name, "xmlns") || std::any_of(known.begin(), known.end(), same)) continue;
      if (mayMoveGeometry(element, *given)) {
        fail(element, quote(element.Name()) + " has the unknown attribute " + quote(name));
      }
      document_.markUnused(element, given->Name());
    }
  }

  // Writes the element under its own name, or as `tag`.
  void copy(const XMLElement* element, std::initializer_list<Attribute> known,
            const char* tag = nullptr) {
    if (element == nullptr) return;
    passOverAttributes(*element, known);
    passOverChildren(*element, {kDeclareConvex});
    out_.OpenElement(tag != nullptr ? tag : element->Name());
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
    std::vector<CheckedCollision>& collisions = result_.links[open(link, link_names_)];
    passOverAttributes(link, {{"name", 0, true}, {"type", 0, false}});
    passOverChildren(link, {"collision", "collision_checking"});
    std::vector<std::string> names;
    for (const XMLElement* element : document_.children(link)) {
      if (!is(*element, "collision")) continue;
      passOverAttributes(*element, {{"name", 0, false}});
      passOverChildren(*element, {"origin", "geometry"});
      out_.OpenElement("collision");
      copyOrigin(*element);
      collisions.push_back({document_.place(*element).line, copyGeometry(*element)});
      out_.CloseElement();
      names.emplace_back(element->Attribute("name") != nullptr ? element->Attribute("name") : "");
    }
    for (const XMLElement* checking : childrenOf(link, "collision_checking")) {
      for (const XMLElement* rule : document_.children(*checking)) {
        applyCheckingRule(*rule, names, collisions);
      }
    }
    close();
  }

  // Pinocchio's <capsule name=...> and <convex name=...> recast the cylinders and meshes whose own
  // names contain that one.
  void applyCheckingRule(const XMLElement& rule, const std::vector<std::string>& names,
                         std::vector<CheckedCollision>& collisions) {
    const bool capsule = is(rule, "capsule");
    const char* const wanted = rule.Attribute("name");
    bool used = false;
    for (std::size_t i = 0; i < names.size() && (capsule || is(rule, "convex")); ++i) {
      ShapeKind& kind = collisions[i].kind;
      if (kind != (capsule ? ShapeKind::kCylinder : ShapeKind::kMesh) || wanted == nullptr ||
          names[i].find(wanted) == std::string::npos) {
        continue;
      }
      kind = capsule ? ShapeKind::kCapsule : ShapeKind::kHull;
      used = true;
    }
    if (!used) document_.markUnused(rule);
  }

  ShapeKind copyGeometry(const XMLElement& collision) {
    const XMLElement* geometry = child(collision, "geometry");
    if (geometry == nullptr) fail(collision, "<collision> has no <geometry>");
    passOverAttributes(*geometry, {});
    std::vector<const XMLElement*> shapes = document_.children(*geometry);
    const auto is_tag = [](const XMLElement* element) {
      return std::string_view(element->Name()) == kDeclareConvex || isHarmless(*element);
    };
    shapes.erase(std::remove_if(shapes.begin(), shapes.end(), is_tag), shapes.end());
    if (shapes.empty() || std::any_of(shapes.begin() + 1, shapes.end(),
                                      [](const XMLElement* other) { return isShape(*other); })) {
      fail(*geometry, "<geometry> must hold exactly one shape");
    }
    out_.OpenElement("geometry");
    const ShapeKind kind = copyShape(*shapes[0]);
    out_.CloseElement();
    passOverChildren(*geometry, {shapes[0]->Name(), kDeclareConvex});
    const bool convex = geometry->FirstChildElement(kDeclareConvex) != nullptr ||
                        shapes[0]->FirstChildElement(kDeclareConvex) != nullptr;
    return convex && kind == ShapeKind::kMesh ? ShapeKind::kHull : kind;
  }

  ShapeKind copyShape(const XMLElement& shape) {
    if (is(shape, "sphere")) {
      copy(&shape, {{"radius", 1, true}});
      return ShapeKind::kSphere;
    }
    if (is(shape, "box")) {
      copy(&shape, {{"size", 3, true}});
      return ShapeKind::kBox;
    }
    if (is(shape, "cylinder") || is(shape, "capsule") || is(shape, "drake:capsule")) {
      copy(&shape, {{"radius", 1, true}, {"length", 1, true}}, "cylinder");
      return is(shape, "cylinder") ? ShapeKind::kCylinder : ShapeKind::kCapsule;
    }
    if (is(shape, "drake:ellipsoid")) {
      passOverAttributes(shape, {{"a", 1, true}, {"b", 1, true}, {"c", 1, true}});
      std::string radii;
      for (const char* axis : {"a", "b", "c"}) radii += numbers(shape, {axis, 1, true}) + " ";
      out_.OpenElement("box");
      out_.PushAttribute("size", std::string(trim(radii)).c_str());
      out_.CloseElement();
      return ShapeKind::kEllipsoid;
    }
    if (!is(shape, "mesh")) {
      fail(shape,
           "the shape " + quote(shape.Name()) + " is not a sphere, box, cylinder, capsule or mesh");
    }
    copy(&shape, {{"filename", 0, true}, {"scale", 3, false}});
    return ShapeKind::kMesh;
  }

  void copyJoint(const XMLElement& joint) {
    open(joint, joint_names_);
    const std::string type = document_.attribute(joint, "type");
    const bool is_free = type == "planar" || type == "floating";
    if (!is_free && !isOneOf(type, {"revolute", "continuous", "prismatic", "fixed"})) {
      fail(joint, "the type " + quote(type) +
                      " is not supported; use revolute, continuous, prismatic or fixed joints");
    }
    if (is_free)
      result_.free_joints[document_.attribute(joint, "name")] = document_.place(joint).line;
    out_.PushAttribute("type", type.c_str());
    passOverAttributes(joint, {{"name", 0, true}, {"type", 0, true}, {"dont_collapse", 0, false}});
    passOverChildren(joint, {"origin", "parent", "child", "axis", "mimic", "limit"});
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
    if (is_free) {
      copy(child(joint, "axis"), {{"xyz", 3, true}});
    } else if (type != "fixed") {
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
    const XMLElement* limit = joint.FirstChildElement("limit");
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

CheckedUrdf checkUrdf(const std::string& text, const std::string& file,
                      std::vector<std::string>& notes) {
  return UrdfChecker(text, file).run(notes);
}

}  // namespace fcl_curves::io::detail
