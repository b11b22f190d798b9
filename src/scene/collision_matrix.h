#pragma once

// A scene's allowed-collision matrix, by the names of links, attached bodies and world objects.

#include <map>
#include <optional>
#include <string>
#include <utility>

namespace fcl_curves::scene {

/// True means that the two may touch.
struct CollisionMatrix {
  /// Each pair once, with its names in order.
  std::map<std::pair<std::string, std::string>, bool> entries;
  /// For the pairs that have no entry.
  std::map<std::string, bool> defaults;

  /// Where entries contradict each other, the pair may not touch.
  void add(const std::string& a, const std::string& b, bool allowed);
  std::optional<bool> entry(const std::string& a, const std::string& b) const;
  /// An entry decides. Without one, a default that forbids beats one that allows.
  bool allows(const std::string& a, const std::string& b) const;

  /// Takes over the entries and defaults of `later`, and keeps its own others.
  void overlay(const CollisionMatrix& later);
  void removeEntriesOf(const std::string& name);
};

}  // namespace fcl_curves::scene
