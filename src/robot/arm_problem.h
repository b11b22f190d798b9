#pragma once

#include <functional>
#include <vector>

#include "robot/counterpart.h"
#include "robot/timeline.h"
#include "search/branch_and_bound.h"

namespace fcl_curves::detail {

/// A moving robot against obstacles and itself, as a Problem for branchAndBound. A node pairs a
/// patch of the robot with a part of something else, during a span of time.
class ArmProblem {
 public:
  struct Node {
    Timeline::Sweep* sweep;
    Counterpart* other;
    Part part;
    int patch;
    bool is_self;           ///< Whether `other` is the robot too.
    bool vetted;            ///< Whether all of the pair is known not to be allowed to touch.
    Eigen::Vector3d guess;  ///< The direction that last separated the two best.
  };

  /// Whether an element of the robot may touch an obstacle.
  using Allowed = std::function<bool(int element, int obstacle)>;

  /// `noise` covers the rounding in all that concerns the robot.
  struct Precision {
    double tolerance;
    double noise;
  };

  ArmProblem(const Cover& cover, Timeline& timeline, const std::vector<Node>& roots,
             const Allowed& allowed, Precision precision, Goal& goal)
      : cover_(cover),
        timeline_(timeline),
        roots_(roots),
        allowed_(allowed),
        precision_(precision),
        goal_(goal) {}

  void start(Frontier<Node>& frontier);
  bool branch(const Bound& bound, const Node& node, Frontier<Node>& frontier);
  static Survey survey(const Node& /*node*/) { return {}; }

 private:
  /// The robot's patch at one instant.
  struct Moment {
    double t;
    const Placement& pose;   ///< Of the body, in the frame of the search.
    const Placement& frame;  ///< Of that frame, in the world.
  };

  Track trackOf(const Node& node) const;
  double noiseOf(const Counterpart::View& other) const;
  void open(double known, Node node, Frontier<Node>& frontier);
  void tighten(Bound& bound, Node& node, const Counterpart::View& other) const;

  bool branchLoose(double known, const Node& node, bool other_is_loose, Frontier<Node>& frontier);
  bool cutTime(double known, const Node& node, Frontier<Node>& frontier);
  void cutPatch(double known, const Node& node, Frontier<Node>& frontier);
  void cutOther(double known, const Node& node, Frontier<Node>& frontier);
  bool prefersPatch(const Node& node) const;

  Separation look(const Node& node, const Moment& moment, double enough);
  void descend(Node node, const Moment& moment);

  const Cover& cover_;
  Timeline& timeline_;
  const std::vector<Node>& roots_;
  const Allowed& allowed_;
  Precision precision_;
  Goal& goal_;
};

/// What a sighting of the robot is of. Its vectors are in the world, and `center` is on the link.
struct Sighted {
  int element;
  int other;  ///< The obstacle, or another element.
  bool is_self;

  /// Keeps the three in the sighting's part, which means nothing to a goal.
  Part packed() const {
    return {nullptr, static_cast<std::uint64_t>(element) << 33U |
                         static_cast<std::uint64_t>(other) << 1U | (is_self ? 1U : 0U)};
  }
  static Sighted in(const Sighting& sighting) {
    const std::uint64_t code = sighting.part.code;
    return {static_cast<int>(code >> 33U), static_cast<int>(code >> 1U & 0xffffffffU),
            (code & 1U) != 0};
  }
};

}  // namespace fcl_curves::detail
