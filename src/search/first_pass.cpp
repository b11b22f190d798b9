#include "search/first_pass.h"

#include <boost/container/static_vector.hpp>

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

// An overlap is likely to be deepest in its middle.
int middleBit(unsigned bits) {
  for (int skipped = __builtin_popcount(bits) / 2; skipped > 0; --skipped) bits &= bits - 1;
  return __builtin_ctz(bits);
}

}  // namespace

FirstPass::FirstPass(const Setting& setting)
    : robot_(&LaneRobot::of(setting.robot)),
      is_usable_(robot_->isUsable() &&
                 std::max(setting.margin, setting.self_margin) <= 100 * robot_->reach),
      margin_(static_cast<float>(setting.margin)),
      self_margin_(static_cast<float>(setting.self_margin)) {
  if (!is_usable_) return;
  pairs_.reserve(robot_->pairs.size());
  for (const LaneRobot::Pair& pair : robot_->pairs) {
    const auto link = [&](int side) { return robot_->against_links[pair.covers[side]].link; };
    if (setting.is_checked(link(0), link(1))) pairs_.push_back(pair);
  }
  const auto links_of = [&](const WorldObject& object) {
    LinkSet checked = 0;
    LinkSet excused = 0;
    for (const RobotData::LinkShape& shape : setting.robot.shapes) {
      if (!shape.meets_world) continue;
      (setting.may_touch(shape, *object.original) ? excused : checked) |= LinkSet{1} << shape.link;
    }
    return std::pair{checked, checked & ~excused};
  };
  Region region = setting.region.value_or(Region{Eigen::Vector3d::Zero(), robot_->reach});
  region.radius = 1.001 * (region.radius + setting.margin);
  world_ = LaneWorld(setting.world,
                     {setting.options, region, setting.max_primitives, links_of, setting.trees});
}

std::optional<FirstPass::Remainder> FirstPass::run(const JointSampler& sampler, Interval window,
                                                   Find find, std::size_t budget) const {
  if (!is_usable_) return std::nullopt;
  Remainder rest{{}, {kInfinity, -kInfinity}};
  const auto leave = [&](Interval time, const LinkSets& links) {
    if (!links.any()) return;
    rest.links.add(links);
    rest.window = {std::min(rest.window.lower, time.lower),
                   std::max(rest.window.upper, time.upper)};
  };
  leave(window, {world_.deferred(), 0});

  // The earliest span is on top. Each look adds at most four.
  boost::container::static_vector<OpenSpan, std::size_t{4} * (kMaxRecuts + 1)> stack;
  stack.push_back({window, {~LinkSet{0}, ~LinkSet{0}}, 0});
  const std::size_t work_per_look = workPerLook();
  budget = std::min(budget, kMaxLooks * work_per_look);
  double horizon = kInfinity;
  LaneJoints joints;
  while (!stack.empty()) {
    const OpenSpan span = stack.back();
    stack.pop_back();
    if (span.time.lower > horizon) break;
    if (rest.work + work_per_look > budget) {
      leave(span.time, span.links);
      continue;
    }
    rest.work += work_per_look;
    if (!sampler.sample(*robot_, span.time, joints)) return std::nullopt;
    const LaneVerdicts found =
        checkLanes({*robot_, pairs_, world_, margin_, self_margin_, span.links,
                    find != Find::kFirst, find == Find::kSuspect},
                   joints);
    int lanes = kFloatLanes;
    if (found.violated != 0) {
      lanes =
          (find == Find::kSuspect ? middleBit(found.violated) : __builtin_ctz(found.violated)) + 1;
      const double t = laneSpan(span.time, lanes - 1).middle();
      if (find != Find::kFirst)
        return Remainder{found.stuck[lanes - 1], {t, t}, true, rest.work, found.culprit};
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
        stack.push_back(next);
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
