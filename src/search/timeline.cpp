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

Timeline::Timeline(const Forest& forest, Interval window, Goal& goal)
    : forest_(forest), goal_(goal) {
  chain_.reserve(forest.size());
  const Moment from{window.lower, 0};
  const Moment to{window.upper, 1};
  const BodyState* const start = place(from);
  whole_ = span(from, to, start, window.width() > 0 || forest.turnsAt(to.t) ? place(to) : start);
}

const BodyState* Timeline::place(Moment moment) {
  auto* const bodies = make<BodyState>(forest_.size());
  forest_.place(moment, bodies);
  goal_.countBounds(forest_.size());
  return bodies;
}

Timeline::Span Timeline::span(Moment from, Moment to, const BodyState* start,
                              const BodyState* end) {
  auto* const steps = make<JointStep>(forest_.size());
  if (start != end) forest_.measure(from, to, start, end, steps);
  return {{from.t, to.t}, {from.turned, to.turned}, start, end, steps, nullptr};
}

// The joints between the two bodies are listed anew each time, since keeping the list for every
// pair would take the cube of a chain's length.
void Timeline::bound(Sweep& sweep, Span& span) {
  chain_.clear();
  if (span.start != span.end) forest_.listChain(sweep.frame, sweep.body, chain_);
  sweep.is_still = std::all_of(chain_.begin(), chain_.end(), [&](int joint) {
    return span.steps[joint].step + span.steps[joint].detour == 0;
  });
  sweep.bound = sweep.is_still ? MotionBound()
                               : motionBound(chain_, sweep.body, sweep.center, forest_.error(),
                                             span.start, span.end, span.steps);
  sweep.span = &span;
  sweep.halves = nullptr;
  goal_.countBounds();
}

Timeline::Sweep& Timeline::sweep(int body, int frame) {
  Sweep*& whole = wholes_[frame * forest_.size() + body];
  if (whole != nullptr) return *whole;
  whole = make<Sweep>(1);
  whole->body = body;
  whole->frame = frame;
  whole->center = forest_.center(body);
  whole->start = poseIn(*whole, whole_.start);
  whole->end = poseIn(*whole, whole_.end);
  bound(*whole, whole_);
  return *whole;
}

Timeline::Sweep* Timeline::halves(Sweep& sweep) {
  if (sweep.halves != nullptr || sweep.is_still) return sweep.halves;
  Span& whole = *sweep.span;
  if (whole.halves == nullptr) {
    const Moment from{whole.time.lower, whole.turned.lower};
    const Moment to{whole.time.upper, whole.turned.upper};
    const std::optional<Moment> cut = forest_.cut(from, to);
    if (!cut) return nullptr;
    const BodyState* const middle = place(*cut);
    whole.halves = make<Span>(2);
    whole.halves[0] = span(from, *cut, whole.start, middle);
    whole.halves[1] = span(*cut, to, middle, whole.end);
  }
  Sweep* const parts = make<Sweep>(2);
  parts[0] = parts[1] = sweep;
  parts[0].end = parts[1].start = poseIn(sweep, whole.halves[0].end);
  for (const int i : {0, 1}) bound(parts[i], whole.halves[i]);
  return sweep.halves = parts;
}

}  // namespace fcl_curves::detail
