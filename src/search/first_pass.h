#pragma once

#include <optional>

#include "search/lane_pass.h"

// The vector first pass over a robot's motion. It cuts the time into eight spans, looks at them all
// at once (lane_pass.h), and cuts those in doubt again, for the links that are still open. Most
// motions are proven clear, or violated, in one or two looks. What is left goes to the exact
// search.

namespace fcl_curves::detail {

/// The joints of a motion, one for each body.
class JointSampler {
 public:
  /// Fills in lane k for laneSpan(span, k). False if a position exceeds its joint's limit.
  virtual bool sample(const LaneRobot& robot, Interval span, LaneJoints& joints) const = 0;

 protected:
  ~JointSampler() = default;
};

/// The eight equal parts of a span.
inline Interval laneSpan(Interval span, int lane) {
  const auto cut = [&](int k) {
    return k == kFloatLanes ? span.upper
                            : std::min(span.lower + span.width() * k / kFloatLanes, span.upper);
  };
  return {cut(lane), cut(lane + 1)};
}

/// Immutable, so threads share it. It refers to the robot, and to the trees that it borrows.
class FirstPass {
 public:
  struct Setting {
    const RobotData& robot;
    const WorldSnapshot& world;
    ObstacleOptions options;
    double margin;
    double self_margin;
    std::size_t max_primitives;  ///< See LaneWorld.
    std::function<bool(std::size_t link, std::size_t other)> is_checked;
    std::function<bool(const RobotData::LinkShape&, const fcl::CollisionObjectd&)> may_touch;
    /// For a root that moves: a ball that holds the robot at all times.
    std::optional<Region> region = std::nullopt;
    LaneWorld::Trees trees = LaneWorld::Trees::kOpen;
  };

  /// All is proven clear but these links during these times. If a violation is proven, that holds
  /// up to it, and with Find::kAny only the violation's own links, instant and culprit are given.
  struct Remainder {
    LinkSets links;
    Interval window;
    bool is_violated = false;
    std::size_t work = 0;                             ///< In the unit of the budget.
    std::optional<WorldPart> culprit = std::nullopt;  ///< Of a violation with an obstacle.
  };

  /// kSuspect is kAny for a caller that checks the violation: an overlap of the covers will do.
  enum class Find { kAny, kFirst, kSuspect };

  explicit FirstPass(const Setting& setting);

  const LaneRobot& robot() const { return *robot_; }
  std::size_t workPerLook() const { return kFloatLanes * robot_->joints.size(); }
  /// Whether it suits the robot, and leaves no obstacle to the exact search.
  bool seesAll() const { return is_usable_ && world_.deferred() == 0; }

  /// None if the pass does not suit the robot or the motion. It allocates nothing.
  std::optional<Remainder> run(const JointSampler& sampler, Interval window, Find find,
                               std::size_t budget) const;

 private:
  const LaneRobot* robot_;
  bool is_usable_;
  std::vector<LaneRobot::Pair> pairs_;  // Those that must not touch.
  LaneWorld world_;
  float margin_;
  float self_margin_;
};

}  // namespace fcl_curves::detail
