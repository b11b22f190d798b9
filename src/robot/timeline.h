#pragma once

#include <deque>
#include <memory_resource>
#include <vector>

#include "motion/kinematics.h"
#include "search/goal.h"

namespace fcl_curves::detail {

/// The spans into which one search cuts a window. The robot is placed once for each instant, and
/// the motion of one body against another is bounded once for each span, whatever number of
/// shapes and obstacles look at them. All that it hands out lives as long as it does.
class Timeline {
 public:
  struct Span {
    Interval time;
    const BodyState* start;
    const BodyState* end;
    const Stride* strides;
    Span* halves;
  };

  /// One body as seen from another, the `frame`.
  struct Relation {
    int body;
    int frame;
    Eigen::Vector3d center;  ///< Of the sways, in the body.
    std::vector<int> chain;
  };

  /// A relation during a span.
  struct Sweep {
    Placement start;
    Placement end;
    Sway sway;
    bool still;  ///< Whether none of the joints between the two bodies moves.
    Span* span;
    const Relation* relation;
    Sweep* halves;
  };

  /// What is stored counts as work of the goal, so that its budget bounds memory too.
  Timeline(const Kinematics& kinematics, Interval window, Goal& goal);

  /// Over the whole window.
  Sweep& sweep(int body, int frame, const Eigen::Vector3d& center);

  /// The same relation at one end of the sweep.
  Sweep& instant(const Sweep& sweep, bool at_end);

  /// The two parts, side by side. Null if there is no time between the ends, or no motion.
  Sweep* halves(Sweep& sweep);

 private:
  template <typename T>
  T* make(std::size_t count);
  const BodyState* place(double t);
  Span span(Interval time, const BodyState* start, const BodyState* end);
  void fill(Sweep& sweep, Span& span, const Relation& relation) const;

  const Kinematics& kinematics_;
  Goal& goal_;
  std::size_t body_count_;
  std::pmr::monotonic_buffer_resource memory_{std::size_t{1} << 15};
  std::deque<Relation> relations_;
  Span whole_;
};

}  // namespace fcl_curves::detail
