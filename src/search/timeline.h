#pragma once

#include <memory_resource>
#include <unordered_map>
#include <vector>

#include "motion/forest.h"
#include "search/goal.h"

// The spans into which one search cuts a window of time. The robot is placed once for each instant,
// and the motion of one body against another is bounded once for each span, whatever number of
// shapes and obstacles look at them.

namespace fcl_curves::detail {

/// All that it hands out lives as long as it does.
class Timeline {
 public:
  struct Span {
    Interval time;
    Interval turned;  ///< Of the moments at its two ends.
    const BodyState* start;
    const BodyState* end;
    const JointStep* steps;
    Span* halves;
  };

  /// The motion of one body during a span, as seen from another, the `frame`.
  struct Sweep {
    int body;
    int frame;
    Placement start;
    Placement end;
    Eigen::Vector3d center;  ///< The body's.
    MotionBound bound;       ///< About that centre.
    bool is_still;           ///< Whether none of the joints between the two bodies moves.
    Span* span;
    Sweep* halves;
  };

  /// What is stored counts as work of the goal, so that its budget bounds memory too. The window
  /// includes the whole of a turn on the spot at either end.
  Timeline(const Forest& forest, Interval window, Goal& goal);

  /// Over the whole window. Frame 0 is the world.
  Sweep& sweep(int body, int frame);

  /// The two parts, side by side. Null if there is no time between the ends, or no motion.
  Sweep* halves(Sweep& sweep);

  /// The distance from a point in the sweep's body to that body's centre, rounded up.
  static double offset(const Sweep& sweep, const Eigen::Vector3d& point) {
    return (point - sweep.center).norm() * (1 + 4 * kEps);
  }

 private:
  template <typename T>
  T* make(std::size_t count);
  const BodyState* place(Moment moment);
  Span span(Moment from, Moment to, const BodyState* start, const BodyState* end);
  void bound(Sweep& sweep, Span& span);

  const Forest& forest_;
  Goal& goal_;
  std::pmr::monotonic_buffer_resource memory_{std::size_t{1} << 15};
  std::pmr::unordered_map<std::size_t, Sweep*> wholes_{&memory_};
  std::vector<int> chain_;  // Room for bound() to work in.
  Span whole_;
};

}  // namespace fcl_curves::detail
