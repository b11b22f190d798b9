#include "search/first_pass.h"

namespace fcl_curves::detail {
namespace {

// These affect speed only: how often a span is cut again, and how many looks a motion gets.
constexpr int kMaxRecuts = 6;
constexpr std::size_t kMaxLooks = 96;

struct OpenSpan {
  Interval time;
  LinkSets links;
  int recuts;
};

}  // namespace

FirstPass::FirstPass(const Setting& setting)
    : robot_(setting.robot, setting.is_checked),
      margin_(static_cast<float>(setting.margin)),
      self_margin_(static_cast<float>(setting.self_margin)) {
  if (std::max(setting.margin, setting.self_margin) > 100 * robot_.reach) robot_.joints.clear();
  if (!robot_.isUsable()) return;
  const auto links_of = [&](const WorldObject& object) {
    LinkSet checked = 0;
    LinkSet excused = 0;
    for (const RobotData::LinkShape& shape : setting.robot.shapes) {
      if (!shape.meets_world) continue;
      (setting.may_touch(shape, *object.original) ? excused : checked) |= LinkSet{1} << shape.link;
    }
    return std::pair{checked, checked & ~excused};
  };
  world_ = LaneWorld(setting.world, {setting.options, 1.001 * (robot_.reach + setting.margin),
                                     setting.max_primitives, links_of});
}

std::optional<FirstPass::Remainder> FirstPass::run(const JointSampler& sampler, Interval window,
                                                   Find find, std::size_t budget) const {
  if (!robot_.isUsable()) return std::nullopt;
  Remainder rest{{}, {kInfinity, -kInfinity}};
  const auto leave = [&](Interval time, const LinkSets& links) {
    if (!links.any()) return;
    rest.links.add(links);
    rest.window = {std::min(rest.window.lower, time.lower),
                   std::max(rest.window.upper, time.upper)};
  };
  leave(window, {world_.deferred(), 0});

  // The earliest span is on top. Each look adds at most four.
  std::array<OpenSpan, std::size_t{4} * (kMaxRecuts + 1)> stack;
  stack[0] = {window, {~LinkSet{0}, ~LinkSet{0}}, 0};
  const std::size_t work_per_look = kFloatLanes * robot_.joints.size();
  budget = std::min(budget, kMaxLooks * work_per_look);
  double horizon = kInfinity;
  LaneJoints joints;
  for (std::size_t size = 1; size > 0;) {
    const OpenSpan span = stack[--size];
    if (span.time.lower > horizon) break;
    if (rest.work + work_per_look > budget) {
      leave(span.time, span.links);
      continue;
    }
    rest.work += work_per_look;
    if (!sampler.sample(robot_, span.time, joints)) return std::nullopt;
    const LaneVerdicts found =
        checkLanes({robot_, world_, margin_, self_margin_, span.links, find == Find::kAny}, joints);
    int lanes = kFloatLanes;
    if (found.violated != 0) {
      lanes = __builtin_ctz(found.violated) + 1;
      const double t = laneSpan(span.time, lanes - 1).middle();
      if (find == Find::kAny) return Remainder{found.stuck[lanes - 1], {t, t}, true, rest.work};
      horizon = std::min(horizon, t);
    }

    // Two neighbours in doubt are cut again together.
    const bool may_recut = span.recuts < kMaxRecuts && span.time.width() > 0;
    for (int lane = lanes - 1; lane >= 0; --lane) {
      if (found.stuck[lane].any()) leave(laneSpan(span.time, lane), found.stuck[lane]);
      if (!found.in_doubt[lane].any()) continue;
      OpenSpan next{laneSpan(span.time, lane), found.in_doubt[lane], span.recuts + 1};
      if (lane > 0 && found.in_doubt[lane - 1].any()) {
        next.time.lower = laneSpan(span.time, --lane).lower;
        next.links.add(found.in_doubt[lane]);
        leave(laneSpan(span.time, lane), found.stuck[lane]);
      }
      if (may_recut) {
        stack[size++] = next;
      } else {
        leave(next.time, next.links);
      }
    }
  }
  rest.is_violated = horizon < kInfinity;
  rest.window.upper = std::min(rest.window.upper, horizon);
  return rest;
}

}  // namespace fcl_curves::detail
