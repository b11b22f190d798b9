#include "scene/collision_matrix.h"

#include <algorithm>

namespace fcl_curves::scene {

void CollisionMatrix::add(const std::string& a, const std::string& b, bool allowed) {
  bool& value = entries.emplace(std::minmax(a, b), allowed).first->second;
  value = value && allowed;
}

std::optional<bool> CollisionMatrix::entry(const std::string& a, const std::string& b) const {
  const auto found = entries.find(std::minmax(a, b));
  if (found == entries.end()) return std::nullopt;
  return found->second;
}

bool CollisionMatrix::allows(const std::string& a, const std::string& b) const {
  if (const std::optional<bool> given = entry(a, b)) return *given;
  bool allowed = false;
  for (const auto found : {defaults.find(a), defaults.find(b)}) {
    if (found == defaults.end()) continue;
    if (!found->second) return false;
    allowed = true;
  }
  return allowed;
}

void CollisionMatrix::overlay(const CollisionMatrix& later) {
  for (const auto& [pair, allowed] : later.entries) entries[pair] = allowed;
  for (const auto& [name, allowed] : later.defaults) defaults[name] = allowed;
}

void CollisionMatrix::removeEntriesOf(const std::string& name) {
  for (auto at = entries.begin(); at != entries.end();) {
    const bool named = at->first.first == name || at->first.second == name;
    at = named ? entries.erase(at) : std::next(at);
  }
}

}  // namespace fcl_curves::scene
