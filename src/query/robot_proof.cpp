#include "query/robot_proof.h"

#include <boost/container/static_vector.hpp>

#include "math/require.h"

namespace fcl_curves::detail {
namespace {

using Find = FirstPass::Find;

// Preparing a primitive costs about as much as one bound of the exact search. These many pay for
// one motion, and for the thousands of edges of a plan.
constexpr std::size_t kPrimitivesForOneMotion = 128;
constexpr std::size_t kPrimitivesForAPlan = 32'768;

// The pass knows joints of one axis only, so a root that moves is left to the exact search.
bool suitsFirstPass(const RobotQuery& query) {
  return query.options().shortcuts.value_or(true) && query.kinematics().root() == nullptr;
}

FirstPass prepareFirstPass(const RobotQuery& query, double margin, std::size_t max_primitives) {
  const RobotOptions& options = query.options();
  const auto is_checked = [&](std::size_t link, std::size_t other) {
    return options.self_collision && !query.linksMayTouch(link, other);
  };
  const auto may_touch = [&](const RobotData::LinkShape& shape,
                             const fcl::CollisionObjectd& other) {
    return query.mayTouch(shape, other);
  };
  const ObstacleOptions reading{options.unknown_space.value_or(UnknownSpace::kFree),
                                options.solid_meshes.value_or(false)};
  return FirstPass({query.robot(), query.world(), reading, margin,
                    options.self_margin.value_or(margin), max_primitives, is_checked, may_touch});
}

// A joint's share in LaneJoints::magnitude.
double magnitudeOf(const LaneRobot& robot, std::size_t body, double position) {
  return robot.joints[body].slides ? position / robot.reach : position;
}

// A spline is within its detour of the line between the ends of each lane.
class SplineSampler final : public JointSampler {
 public:
  explicit SplineSampler(const Kinematics& kinematics) : kinematics_(kinematics) {}

  bool sample(const LaneRobot& robot, Interval span, LaneJoints& joints) const override {
    // The spline's own rounding must be well within that of floats.
    if (!(kinematics_.error(0) < kFloatUnit * robot.reach)) return false;
    const std::size_t count = robot.joints.size();
    std::array<boost::container::static_vector<BodyState, LaneRobot::kMaxBodies>, 2> ends;
    ends[0].resize(count);
    ends[1].resize(count);
    std::array<JointStep, LaneRobot::kMaxBodies> steps;
    std::array<double, LaneRobot::kMaxBodies> largest{};
    joints.has_detours = false;
    kinematics_.place(span.lower, ends[0].data());
    for (int lane = 0; lane < kFloatLanes; ++lane) {
      const Interval time = laneSpan(span, lane);
      const BodyState* const from = ends[span.width() > 0 ? lane % 2 : 0].data();
      const BodyState* to = from;
      if (span.width() > 0) {
        kinematics_.place(time.upper, ends[1 - lane % 2].data());
        to = ends[1 - lane % 2].data();
        kinematics_.measure(time, from, to, steps.data());
      }
      for (std::size_t i = 1; i < count; ++i) {
        const double size =
            std::max(std::abs(from[i].position), std::abs(to[i].position)) + steps[i].detour;
        if (!(size <= robot.joints[i].limit)) return false;
        largest[i] = std::max(largest[i], size);
        joints.middle[i].lanes[lane] =
            static_cast<float>(0.5 * (from[i].position + to[i].position));
        joints.step[i].lanes[lane] = static_cast<float>(0.5 * (to[i].position - from[i].position));
        joints.detour[i].lanes[lane] = static_cast<float>(steps[i].detour);
        joints.has_detours = joints.has_detours || steps[i].detour > 0;
      }
    }
    double sum = 0;
    for (std::size_t i = 1; i < count; ++i) sum += magnitudeOf(robot, i, largest[i]);
    joints.magnitude = static_cast<float>(sum);
    return true;
  }

 private:
  const Kinematics& kinematics_;
};

Answer<FirstViolation> searchExactly(const RobotQuery& query, double margin, QueryOptions options,
                                     Find find, const std::optional<FirstPass::Remainder>& rest) {
  Answer<FirstViolation> answer{{Verdict::kClear, 0, std::nullopt, 0}};
  RobotSearch::Scope scope{query.window(), options.tolerance, query.selfBonus(margin)};
  if (rest) {
    options.budget -= rest->work;
    scope.window = rest->window;
    scope.includes = [links = rest->links](const LinkPair& pair) {
      if (pair.other_link < 0) return (links.world >> pair.link & 1) != 0;
      return (links.self >> pair.link & links.self >> pair.other_link & 1) != 0;
    };
  }
  if (!rest || rest->links.any()) {
    const RobotSearch search(query, std::move(scope));
    if (find == Find::kFirst) {
      answer = askFirstViolation(search, margin, options);
    } else {
      const Answer<Clearance> any = askClearance(search, margin, options);
      answer = {{any.verdict, 0, any.witness, any.work}, any.subjects};
    }
  }
  if (answer.verdict == Verdict::kClear) {
    // After a violation the first pass has proven nothing about the later times.
    if (rest && rest->is_violated) return searchExactly(query, margin, options, find, std::nullopt);
    answer.t = query.window().upper;
  }
  answer.work += rest ? rest->work : 0;
  return answer;
}

}  // namespace

Answer<FirstViolation> proveMotion(const RobotQuery& query, double margin, double tolerance,
                                   Find find) {
  requireNonNegative("fcl_curves", "the margin", margin);
  std::optional<FirstPass::Remainder> rest;
  if (suitsFirstPass(query)) {
    rest =
        prepareFirstPass(query, margin, kPrimitivesForOneMotion)
            .run(SplineSampler(query.kinematics()), query.window(), find, query.options().budget);
  }
  return searchExactly(query, margin, query.withTolerance(tolerance), find, rest);
}

// Rounding, in kFloatUnit of a joint's largest position: 1 for its start, 2 for its travel, 6 for
// the lane's fraction, 3 for the product and the sum, and 3 for the step.
class EdgeProver::Line final : public JointSampler {
 public:
  Line(const std::vector<Drive>& drives, const double* from, const double* to)
      : drives_(drives), from_(from), to_(to) {}

  bool sample(const LaneRobot& robot, Interval span, LaneJoints& joints) const override {
    const auto half = static_cast<float>(span.width() / (2 * kFloatLanes));
    const Floats fractions =
        static_cast<float>(span.lower) + half * Floats(FloatLanes{1, 3, 5, 7, 9, 11, 13, 15});
    double sum = 0;
    for (std::size_t i = 1; i < drives_.size(); ++i) {
      const Drive& drive = drives_[i];
      const bool moves = drive.multiplier != 0;
      const double start = drive.offset + (moves ? drive.multiplier * from_[drive.index] : 0);
      const double end = drive.offset + (moves ? drive.multiplier * to_[drive.index] : 0);
      const double limit = robot.joints[i].limit;
      if (!(std::abs(start) <= limit && std::abs(end) <= limit)) return false;
      sum += magnitudeOf(robot, i, std::max(std::abs(start), std::abs(end)));
      const auto travel = static_cast<float>(end - start);
      joints.middle[i] = static_cast<float>(start) + travel * fractions;
      joints.step[i] = travel * half;
    }
    joints.has_detours = false;
    joints.magnitude = static_cast<float>(sum);
    return true;
  }

 private:
  const std::vector<Drive>& drives_;
  const double* from_;
  const double* to_;
};

EdgeProver::EdgeProver(Robot robot, std::vector<std::string> joint_names, JointState state,
                       Obstacles obstacles, double margin, RobotOptions options)
    : robot_(std::move(robot)),
      joint_names_(std::move(joint_names)),
      state_(std::move(state)),
      obstacles_(std::move(obstacles)),
      margin_(margin),
      options_(std::move(options)) {
  // Whatever the queries refuse is refused here, not in the middle of planning.
  const std::vector<double> zeros(joint_names_.size());
  const RobotMotion rest = motionOf(zeros.data(), zeros.data());
  const RobotQuery query(rest, obstacles_, options_);
  proveMotion(query, margin_, options_.tolerance, Find::kAny);
  if (WorldSnapshot::of(obstacles_) == nullptr || !suitsFirstPass(query)) return;

  const Skeleton& skeleton = query.robot().skeleton;
  for (const auto& body : skeleton.bodies) {
    // The sum of a large offset and a large product would lose what floats assume.
    if (std::abs(body.offset) > kMaxLaneAngle) return;
    Drive& drive = drives_.emplace_back(Drive{0, 0, body.offset});
    if (body.variable < 0) continue;
    const std::string& name = skeleton.variables[body.variable];
    drive.index = std::find(joint_names_.begin(), joint_names_.end(), name) - joint_names_.begin();
    if (drive.index < joint_names_.size()) {
      drive.multiplier = body.multiplier;
    } else {
      drive.offset += body.multiplier * state_.at(name);
    }
  }
  pass_ = prepareFirstPass(query, margin_, kPrimitivesForAPlan);
}

RobotMotion EdgeProver::motionOf(const double* from, const double* to) const {
  JointTrajectory line{joint_names_, {{0, {from, from + joint_names_.size()}}}};
  if (from != to) line.points.push_back({1, {to, to + joint_names_.size()}});
  return {robot_, line, state_};
}

FirstViolation EdgeProver::prove(const double* from, const double* to, Find find) const {
  std::optional<FirstPass::Remainder> rest;
  if (pass_) {
    const Interval window{0, from != to ? 1.0 : 0.0};
    rest = pass_->run(Line(drives_, from, to), window, find, options_.budget);
    if (rest && !rest->links.any()) return {Verdict::kClear, window.upper, std::nullopt, 0};
    if (rest && rest->is_violated && find == Find::kAny) {
      return {Verdict::kViolation, 0, std::nullopt, 0};
    }
  }
  const RobotMotion motion = motionOf(from, to);
  const RobotQuery query(motion, obstacles_, options_);
  if (!pass_) return proveMotion(query, margin_, options_.tolerance, find);
  return searchExactly(query, margin_, query.withTolerance(options_.tolerance), find, rest);
}

}  // namespace fcl_curves::detail
