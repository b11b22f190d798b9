#pragma once

#include "obstacle/cell_bounds.h"

// Goes down a CellTree one level at a time, for all pairs of an arc and a node at once, and lists
// the few boxes that are near a curve. The pairs of one level do not wait for each other, as those
// of a best-first search do, and none passes through a heap. Lengths are in cells.

namespace fcl_curves::detail {

struct CellShortlist {
  static constexpr int kCapacity = 192;

  struct Question {
    const CellTree::Node* nodes;  ///< Of a tree with more than one box.
    double per_cell;
    const ArcCutter& cutter;
    Arc& whole;
    float reach;   ///< What is further away is of no interest,
    float enough;  ///< and a box that seems to be this near is all that is.
  };

  struct Entry {
    Arc* arc;
    std::uint32_t code;  ///< Eight times a node's index, plus the lane.
    float lower;         ///< At most the signed distance between the two.
  };

  explicit CellShortlist(const Question& question);

  std::array<Entry, kCapacity> entries;
  int count = 0;
  /// At most the signed distance of all that is not listed. It is the reach, or less once a box
  /// seems to be that near, or minus infinity. No proof rests on what only seems so.
  float rest;
};

}  // namespace fcl_curves::detail
