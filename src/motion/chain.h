#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

// The way from one body of a tree to another.

namespace fcl_curves::detail {

/// Sets `joints` to the bodies whose joints lie between two bodies, in order from `from` to `to`.
/// A parent's index must be below its child's, so the larger of two is not their common ancestor.
template <typename ParentOf>
void listChainBy(int from, int to, std::vector<int>& joints, const ParentOf& parent_of) {
  joints.clear();
  int ancestor = from;
  for (int other = to; ancestor != other;) {
    if (ancestor > other) joints.push_back(ancestor);
    int& lower = ancestor > other ? ancestor : other;
    lower = parent_of(lower);
  }
  const auto upward = static_cast<std::ptrdiff_t>(joints.size());
  for (; to != ancestor; to = parent_of(to)) joints.push_back(to);
  std::reverse(joints.begin() + upward, joints.end());
}

}  // namespace fcl_curves::detail
