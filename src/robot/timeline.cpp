#include "robot/timeline.h"

#include <algorithm>
#include <memory>

namespace fcl_curves::detail {
namespace {

Placement seenFrom(const Timeline::Relation& relation, const BodyState* bodies) {
  const Placement& X_WB = bodies[relation.body].pose;
  return relation.frame == 0 ? X_WB : bodies[relation.frame].pose.inverse() * X_WB;
}

}  // namespace

template <typename T>
T* Timeline::make(std::size_t count) {
  static_assert(std::is_trivially_destructible_v<T>);
  T* const items = static_cast<T*>(memory_.allocate(count * sizeof(T), alignof(T)));
  std::uninitialized_default_construct_n(items, count);
  return items;
}

Timeline::Timeline(const Kinematics& kinematics, Interval window, Goal& goal)
    : kinematics_(kinematics), goal_(goal), body_count_(kinematics.skeleton().bodies.size()) {
  const BodyState* const start = place(window.lower);
  whole_ = span(window, start, window.width() > 0 ? place(window.upper) : start);
}

const BodyState* Timeline::place(double t) {
  auto* const bodies = make<BodyState>(body_count_);
  kinematics_.place(t, bodies);
  for (std::size_t i = 0; i < body_count_; ++i) goal_.countBound();
  return bodies;
}

Timeline::Span Timeline::span(Interval time, const BodyState* start, const BodyState* end) {
  auto* const strides = make<Stride>(body_count_);
  if (time.width() > 0) kinematics_.measure(time, start, end, strides);
  return {time, start, end, strides, nullptr};
}

// All but the two poses.
void Timeline::fill(Sweep& sweep, Span& span, const Relation& relation) const {
  sweep.still = std::all_of(relation.chain.begin(), relation.chain.end(), [&](int joint) {
    return span.strides[joint].step + span.strides[joint].detour == 0;
  });
  sweep.sway = sweep.still ? Sway()
                           : kinematics_.sway(relation.chain, relation.body, relation.center,
                                              span.start, span.end, span.strides);
  sweep.span = &span;
  sweep.relation = &relation;
  sweep.halves = nullptr;
  goal_.countBound();
}

Timeline::Sweep& Timeline::sweep(int body, int frame, const Eigen::Vector3d& center) {
  const Relation& relation = relations_.emplace_back(
      Relation{body, frame, center, kinematics_.skeleton().chain(frame, body)});
  Sweep& whole = *make<Sweep>(1);
  whole.start = seenFrom(relation, whole_.start);
  whole.end = seenFrom(relation, whole_.end);
  fill(whole, whole_, relation);
  return whole;
}

Timeline::Sweep& Timeline::instant(const Sweep& sweep, bool at_end) {
  const double t = at_end ? sweep.span->time.upper : sweep.span->time.lower;
  const BodyState* const bodies = at_end ? sweep.span->end : sweep.span->start;
  Span& moment = *make<Span>(1) = {{t, t}, bodies, bodies, nullptr, nullptr};
  const Placement& pose = at_end ? sweep.end : sweep.start;
  return *make<Sweep>(1) = {pose, pose, Sway(), true, &moment, sweep.relation, nullptr};
}

Timeline::Sweep* Timeline::halves(Sweep& sweep) {
  if (sweep.halves != nullptr || sweep.still) return sweep.halves;
  Span& whole = *sweep.span;
  if (whole.halves == nullptr) {
    const double cut = kinematics_.spline().splitPoint(whole.time);
    if (!(whole.time.lower < cut && cut < whole.time.upper)) return nullptr;
    const BodyState* const middle = place(cut);
    whole.halves = make<Span>(2);
    whole.halves[0] = span({whole.time.lower, cut}, whole.start, middle);
    whole.halves[1] = span({cut, whole.time.upper}, middle, whole.end);
  }
  Sweep* const parts = sweep.halves = make<Sweep>(2);
  parts[0].start = sweep.start;
  parts[0].end = parts[1].start = seenFrom(*sweep.relation, whole.halves[0].end);
  parts[1].end = sweep.end;
  for (const int i : {0, 1}) fill(parts[i], whole.halves[i], *sweep.relation);
  return parts;
}

}  // namespace fcl_curves::detail
