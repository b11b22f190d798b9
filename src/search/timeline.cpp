#include "search/timeline.h"

#include <algorithm>
#include <memory>

namespace fcl_curves::detail {
namespace {

Placement poseIn(const Timeline::Sweep& sweep, const BodyState* bodies) {
  const Placement& X_WB = bodies[sweep.body].pose;
  return sweep.frame == 0 ? X_WB : bodies[sweep.frame].pose.inverse() * X_WB;
}

}  // namespace

template <typename T>
T* Timeline::make(std::size_t count) {
  static_assert(std::is_trivially_destructible_v<T>);
  T* const items = static_cast<T*>(memory_.allocate(count * sizeof(T), alignof(T)));
  std::uninitialized_default_construct_n(items, count);
  return items;
}

Timeline::Timeline(const Kinematics& kinematics, const std::vector<Eigen::Vector3d>& centers,
                   Interval window, Goal& goal)
    : kinematics_(kinematics), centers_(centers), goal_(goal) {
  chain_.reserve(centers.size());
  const BodyState* const start = place(window.lower);
  whole_ = span(window, start, window.width() > 0 ? place(window.upper) : start);
}

const BodyState* Timeline::place(double t) {
  auto* const bodies = make<BodyState>(centers_.size());
  kinematics_.place(t, bodies);
  goal_.countBounds(centers_.size());
  return bodies;
}

Timeline::Span Timeline::span(Interval time, const BodyState* start, const BodyState* end) {
  auto* const steps = make<JointStep>(centers_.size());
  if (time.width() > 0) kinematics_.measure(time, start, end, steps);
  return {time, start, end, steps, nullptr};
}

// The joints between the two bodies are listed anew each time, since keeping the list for every
// pair would take the cube of a chain's length.
void Timeline::bound(Sweep& sweep, Span& span) {
  chain_.clear();
  if (span.time.width() > 0) kinematics_.skeleton().listChain(sweep.frame, sweep.body, chain_);
  sweep.is_still = std::all_of(chain_.begin(), chain_.end(), [&](int joint) {
    return span.steps[joint].step + span.steps[joint].detour == 0;
  });
  sweep.bound = sweep.is_still ? MotionBound()
                               : kinematics_.motionBound(chain_, sweep.body, centers_[sweep.body],
                                                         span.start, span.end, span.steps);
  sweep.span = &span;
  sweep.halves = nullptr;
  goal_.countBounds();
}

Timeline::Sweep& Timeline::sweep(int body, int frame) {
  Sweep*& whole = wholes_[frame * centers_.size() + body];
  if (whole != nullptr) return *whole;
  whole = make<Sweep>(1);
  whole->body = body;
  whole->frame = frame;
  whole->start = poseIn(*whole, whole_.start);
  whole->end = poseIn(*whole, whole_.end);
  bound(*whole, whole_);
  return *whole;
}

Timeline::Sweep* Timeline::halves(Sweep& sweep) {
  if (sweep.halves != nullptr || sweep.is_still) return sweep.halves;
  Span& whole = *sweep.span;
  if (whole.halves == nullptr) {
    const double cut = kinematics_.spline().splitPoint(whole.time);
    if (!(whole.time.lower < cut && cut < whole.time.upper)) return nullptr;
    const BodyState* const middle = place(cut);
    whole.halves = make<Span>(2);
    whole.halves[0] = span({whole.time.lower, cut}, whole.start, middle);
    whole.halves[1] = span({cut, whole.time.upper}, middle, whole.end);
  }
  Sweep* const parts = make<Sweep>(2);
  parts[0] = parts[1] = sweep;
  parts[0].end = parts[1].start = poseIn(sweep, whole.halves[0].end);
  for (const int i : {0, 1}) bound(parts[i], whole.halves[i]);
  return sweep.halves = parts;
}

}  // namespace fcl_curves::detail
