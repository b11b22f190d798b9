#pragma once

#include "fcl_curves/obstacles.h"

namespace fcl_curves {

/// Obstacles that are prepared for many queries: a snapshot of their poses and geometries, with a
/// tree over them, so that a query costs what is near the motion. It goes wherever Obstacles do,
/// and keeps their filter. Threads may share one.
///
/// Moving an object, or changing its shape, its mesh or the cells of its octree, does not affect
/// the world until update(). Witnesses and the filter are given the original objects, which must
/// live for as long as those look at them.
class World : public Obstacles {
 public:
  /// What becomes of an fcl::OcTree. The answers are the same.
  enum class Octrees {
    kPrepared,  ///< It is copied like all else, into a form that is several times faster.
    kLive,      ///< It is not copied, and each query reads its cells as they are then.
  };

  /// Throws std::invalid_argument for an object that a query would refuse, even if the filter
  /// leaves it out.
  explicit World(const Obstacles& obstacles);

  /// Octrees::kLive suits a map that changes after fewer than some thousands of queries.
  World(const Obstacles& obstacles, Octrees octrees);

  /// Takes these objects anew, as they are now, and adds those that are not in the world yet. For a
  /// few objects it costs little, however large the world. If it throws, nothing has changed.
  ///
  /// No query may run on this very object meanwhile. Its copies, such as the one that a validator
  /// holds, stay as they were.
  void update(const Obstacles& changed);

  /// Takes these objects out, under the same rules. Those that are not in the world are ignored.
  void remove(const Obstacles& gone);

 private:
  detail::WorldSnapshot& ownSnapshot();
};

}  // namespace fcl_curves
