#pragma once

#include "obstacle/box_tree.h"
#include "search/frame_change.h"
#include "search/goal.h"
#include "search/tube.h"

// A curve against the tree of a World. The arcs' ellipsoids are held against the tree's boxes, in
// the goal's order, and only an object whose box they cannot rule out is searched.

namespace fcl_curves::detail {

/// Takes a goal through the whole curve against one object.
class ObjectSearch {
 public:
  virtual void search(int id, Goal& goal) const = 0;

 protected:
  ~ObjectSearch() = default;
};

/// Searches each object at most once. `frame` leads from the curve's frame to the world.
void searchWorldTree(const Tube& tube, const FrameChange& frame, const BoxTree& tree,
                     const ObjectSearch& objects, Goal& goal);

}  // namespace fcl_curves::detail
