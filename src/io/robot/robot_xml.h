#pragma once

// What the readers of URDF and SRDF files share. Errors are ReadErrors.

#include <map>
#include <string>
#include <vector>

#include <tinyxml2.h>

#include "io/text.h"

namespace fcl_curves::io::detail {

using tinyxml2::XMLElement;

std::vector<const XMLElement*> childrenOf(const XMLElement& parent, const char* name = nullptr);

/// A document whose one top element is <robot>. It collects what its reader does not use.
class RobotDocument {
 public:
  /// Keeps a reference to `file`. tinyxml2 limits the depth.
  RobotDocument(const std::string& text, const std::string& file);

  const XMLElement& root() const { return *root_; }
  Place place(const XMLElement& element) const;

  /// Refuses a macro among the children, which could stand for anything.
  std::vector<const XMLElement*> children(const XMLElement& parent) const;
  /// The child of that name, or null. Refuses a second one that differs.
  const XMLElement* child(const XMLElement& parent, const char* name) const;
  /// An attribute that must be there, trimmed.
  std::string attribute(const XMLElement& element, const char* name) const;

  /// Records an element, or one of its attributes, as not used.
  void markUnused(const XMLElement& element, const std::string& attribute = "");
  /// Adds a note that names each kind of them once.
  void noteUnused(std::vector<std::string>& notes) const;

 private:
  const std::string& file_;
  tinyxml2::XMLDocument document_;
  const XMLElement* root_ = nullptr;
  std::map<std::string, std::size_t> unused_;  // With the first line of each.
};

}  // namespace fcl_curves::io::detail
