#include "query/edge_prover.h"

namespace fcl_curves::detail {
namespace {

// It pays to prepare this many for the thousands of edges of a plan.
constexpr std::size_t kPrimitivesForAPlan = 32'768;

}  // namespace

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
      sum += robot.magnitudeOf(i, std::max(std::abs(start), std::abs(end)));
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
  proveMotion(query, margin_, options_.tolerance, FirstPass::Find::kAny);
  if (!query.hasWorld() || !suitsFirstPass(query)) return;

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

FirstViolation EdgeProver::prove(const double* from, const double* to, FirstPass::Find find) const {
  std::optional<FirstPass::Remainder> rest;
  if (pass_) {
    const Interval window{0, from != to ? 1.0 : 0.0};
    rest = pass_->run(Line(drives_, from, to), window, find, options_.budget);
    if (rest && !rest->links.any()) return {Verdict::kClear, window.upper, std::nullopt, 0};
    if (rest && rest->is_violated && find == FirstPass::Find::kAny) {
      return {Verdict::kViolation, 0, std::nullopt, 0};
    }
  }
  const RobotMotion motion = motionOf(from, to);
  const RobotQuery query(motion, obstacles_, options_);
  if (!pass_) return proveMotion(query, margin_, options_.tolerance, find);
  return searchExactly(query, query.window(), margin_, query.withTolerance(options_.tolerance),
                       find, rest);
}

}  // namespace fcl_curves::detail
