#include "motion/kinematics.h"

#include <algorithm>

#include "math/require.h"
#include "motion/robot_data.h"

namespace fcl_curves::detail {
namespace {

constexpr const char* kMotionName = "RobotMotion";

// How far a trajectory's own values for a mimic joint may be from those of its leader.
constexpr double kMimicAgreement = 1e-5;

// Covers underflow: shorter lengths have products that may round to zero.
constexpr double kLeastLength = 1e-50;

double squaredLever(JointStep::Kind kind, const BodyState& joint, const Eigen::Vector3d& point) {
  const Eigen::Vector3d lever = point - joint.pose.translation;
  if (kind == JointStep::Kind::kPivots) return lever.squaredNorm();
  return lever.cross(joint.pose.rotation.col(2)).squaredNorm();
}

// The reach of a joint is at least |dp/dq|, for the point p, wherever every joint i is within
// e_i = step_i / 2 + detour_i of one end of the span. It is 1 for a joint that slides. For one that
// turns it is p's distance from the axis, which only the joints after it change. Moving those one
// at a time, the nearest first, shifts p by at most rho_i min(e_i, 2) each, or by e_i for a slide,
// where rho_i is p's distance from axis i at that end. A point r from the centre has rho_i + r.
// A joint that pivots turns about some axis through its origin, so rho is the distance from that.
//
// Calls visit(joint, reach, reach per radius) from the end of the chain back to its start.
template <typename Visit>
void forEachReach(const std::vector<int>& chain, int body, const Eigen::Vector3d& center,
                  double rounding, const BodyState* start, const BodyState* end,
                  const JointStep* steps, const Visit& visit) {
  const Eigen::Vector3d from = start[body].pose * center;
  const Eigen::Vector3d to = end[body].pose * center;
  double shift = 0;
  double shift_per_radius = 0;
  for (auto joint = chain.rbegin(); joint != chain.rend(); ++joint) {
    const JointStep::Kind kind = steps[*joint].kind;
    if (kind == JointStep::Kind::kStill) continue;
    const double excursion = 0.5 * steps[*joint].step + steps[*joint].detour;
    if (kind == JointStep::Kind::kSlides) {
      visit(*joint, 1.0, 0.0);
      shift += excursion;
      continue;
    }
    const double rho = rounding + std::sqrt(std::max(squaredLever(kind, start[*joint], from),
                                                     squaredLever(kind, end[*joint], to)));
    visit(*joint, rho + shift, 1 + shift_per_radius);
    shift += rho * std::min(excursion, 2.0);
    shift_per_radius += std::min(excursion, 2.0);
  }
}

}  // namespace

// Let the joints run along the straight line between their ends. Then p is within s (1 - s) / 2
// max|p''| of its chord, and p'' is the sum over i and j of step_i step_j d2p/dq_i dq_j. For i <= j
// that derivative is axis_i x dp/dq_j if joint i turns, and zero if it slides, so
//
//     |p''| <= sum over the turning i of step_i (step_i reach_i + 2 sum_{j > i} step_j reach_j).
//
// The real joints are within their detours of that line, which moves p by at most the sum of
// detour_j reach_j more. Rounding: all terms are positive, and each passes through fewer than 8
// operations for each joint.
MotionBound motionBound(const std::vector<int>& chain, int body, const Eigen::Vector3d& center,
                        double rounding, const BodyState* start, const BodyState* end,
                        const JointStep* steps) {
  // Each pair holds the value at the centre, and its growth with the radius.
  Eigen::Array2d curvature = Eigen::Array2d::Zero();
  Eigen::Array2d detour = Eigen::Array2d::Zero();
  Eigen::Array2d travel_after = Eigen::Array2d::Zero();
  forEachReach(chain, body, center, rounding, start, end, steps,
               [&](int joint, double at, double growth) {
                 const Eigen::Array2d reach(at, growth);
                 const JointStep& joint_step = steps[joint];
                 const Eigen::Array2d travel = joint_step.step * reach;
                 if (joint_step.kind != JointStep::Kind::kSlides)
                   curvature += joint_step.step * (travel + 2 * travel_after);
                 travel_after += travel;
                 detour += joint_step.detour * reach;
               });
  const double up = 1 + 8 * kEps * static_cast<double>(chain.size() + 1);
  return {up * curvature[0] / 8, up * detour[0], up * (curvature[1] / 8 + detour[1])};
}

Kinematics::Kinematics(Robot robot, const JointTrajectory& trajectory, const JointState& state)
    : robot_(std::move(robot)), skeleton_(RobotData::of(robot_).skeleton), spline_(trajectory) {
  const std::vector<std::string>& names = trajectory.joint_names;
  for (auto name = names.begin(); name != names.end(); ++name) {
    if (robot_.joint(*name).type == Joint::Type::kFixed) {
      refuse(kMotionName, "the trajectory names joint '" + *name + "', which is fixed");
    }
    if (std::find(names.begin(), name, *name) != name) {
      refuse(kMotionName, "the trajectory names joint '" + *name + "' twice");
    }
  }
  for (const auto& [name, position] : state) {
    skeleton_.jointIndex(name);
    if (!isFinite(position))
      requireFinite(kMotionName, "the state of joint '" + name + "'", position);
  }

  // Rounding. A joint's position and detour err by at most 128 kEps of its size together, and an
  // error in an angle moves a point by at most that times the length of the whole robot. Each link
  // adds two products of rotations and a sine and cosine, less than 32 kEps of angle; a relative
  // pose doubles that, and 128 leaves as much again for the translations.
  length_ = skeleton_.length;
  slide_error_ = kLeastLength;
  angle_error_ = 128 * kEps * static_cast<double>(skeleton_.mounts.size() + 1);
  drives_.reserve(skeleton_.bodies.size());
  for (const Body& body : skeleton_.bodies) {
    Drive drive{-1, 0, body.offset};
    double size = std::abs(body.offset);
    double extent = size;
    if (body.variable >= 0) {
      const std::string& name = skeleton_.variables[body.variable];
      if (const auto column = std::find(names.begin(), names.end(), name); column != names.end()) {
        drive = {static_cast<int>(column - names.begin()), body.multiplier, body.offset};
        size += std::abs(body.multiplier) * spline_.size(drive.column);
        extent += std::abs(body.multiplier) * spline_.extent(drive.column);
      } else if (const auto given = state.find(name); given != state.end()) {
        drive.offset += body.multiplier * given->second;
        size += std::abs(body.multiplier * given->second);
        extent = size;
      } else {
        refuse(kMotionName, "joint '" + name + "' is in neither the trajectory nor the state");
      }
    }
    requireFinite(kMotionName, "the range of a mimic joint", size);
    (body.slides ? slide_error_ : angle_error_) += 160 * kEps * size;
    if (body.slides) length_ += extent;
    drives_.push_back(drive);
  }
  checkFollowers(trajectory);
}

void Kinematics::checkFollowers(const JointTrajectory& trajectory) const {
  for (std::size_t column = 0; column < trajectory.joint_names.size(); ++column) {
    const std::size_t link = skeleton_.jointIndex(trajectory.joint_names[column]);
    const Joint& joint = robot_.links()[link].joint;
    if (!joint.mimic) continue;
    const Drive& drive = drives_[skeleton_.mounts[link].body];
    for (const JointTrajectory::Point& point : trajectory.points) {
      const double expected =
          drive.offset + (drive.column < 0 ? 0 : drive.multiplier * point.positions[drive.column]);
      if (std::abs(point.positions[column] - expected) <= kMimicAgreement) continue;
      refuse(kMotionName, "joint '" + joint.name + "' mimics '" + joint.mimic->joint +
                              "' and so is at " + toText(expected) + " at " + toText(point.time) +
                              " s, but the trajectory has it at " +
                              toText(point.positions[column]));
    }
  }
}

// Rounding. The root's angle errs in a pose and in a step, and so does its place. Far from the
// origin, each body's place errs by 2 kEps of that distance, and a separation by 32 kEps.
double Kinematics::worldError(double reach, double offset) const {
  double own = error(reach);
  if (root_) {
    const CurveExtent& path = root_->extent();
    own += 2 * (root_->orientation().error() * (length_ + reach) + path.error);
    offset += magnitude(path.center) + 2 * path.radius;
  }
  return own + (32 + 2 * static_cast<double>(drives_.size())) * kEps * offset;
}

double Kinematics::splitPoint(Interval span) const {
  const Interval joints = clampedTo(spline_.domain(), span);
  const Interval path = root_ ? clampedTo(root_->domain(), span) : Interval();
  for (const Interval moving : {joints, path}) {
    if (moving.width() == 0) continue;
    if (moving.lower > span.lower) return moving.lower;
    if (moving.upper < span.upper) return moving.upper;
  }
  const double cut = joints.width() > 0 ? spline_.splitPoint(span) : span.middle();
  return cut == span.middle() && path.width() > 0 ? root_->splitPoint(span) : cut;
}

void Kinematics::place(double t, BodyState* bodies, const Placement& X_WR) const {
  const std::size_t piece = spline_.pieceAt(t);
  bodies[0] = {X_WR};
  for (std::size_t i = 1; i < drives_.size(); ++i) {
    const Body& body = skeleton_.bodies[i];
    const Drive& drive = drives_[i];
    double q = drive.offset;
    if (drive.column >= 0) q += drive.multiplier * spline_.position(drive.column, piece, t);
    Placement pose = bodies[body.parent].pose * body.origin;
    if (body.slides) {
      pose.translation += q * pose.rotation.col(2);
    } else {
      const Eigen::Vector3d x = pose.rotation.col(0);
      const Eigen::Vector3d y = pose.rotation.col(1);
      pose.rotation.col(0) = std::cos(q) * x + std::sin(q) * y;
      pose.rotation.col(1) = std::cos(q) * y - std::sin(q) * x;
    }
    bodies[i] = {pose, q};
  }
}

void Kinematics::measure(Interval span, const BodyState* start, const BodyState* end,
                         JointStep* steps) const {
  const JointSpline::Range range = spline_.range(clampedTo(spline_.domain(), span));
  const bool waits = range.span.lower != span.lower || range.span.upper != span.upper;
  for (std::size_t i = 0; i < drives_.size(); ++i) {
    const Drive& drive = drives_[i];
    steps[i] = {};
    if (drive.column < 0) continue;
    steps[i] = {std::abs(end[i].position - start[i].position),
                std::abs(drive.multiplier) * spline_.detour(drive.column, range),
                skeleton_.bodies[i].slides ? JointStep::Kind::kSlides : JointStep::Kind::kTurns};
    if (waits) steps[i] = steps[i].withWait();
  }
}

Eigen::Vector3d Kinematics::velocity(int body, const Eigen::Vector3d& point, double t) const {
  std::vector<BodyState> bodies(drives_.size());
  place(t, bodies.data());
  const Eigen::Vector3d p = bodies[body].pose * point;
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (int joint = body; joint > 0; joint = skeleton_.bodies[joint].parent) {
    const Drive& drive = drives_[joint];
    if (drive.column < 0) continue;
    const Placement& pose = bodies[joint].pose;
    const Eigen::Vector3d axis = pose.rotation.col(2);
    sum += drive.multiplier * spline_.velocity(drive.column, spline_.pieceAt(t), t) *
           (skeleton_.bodies[joint].slides ? axis : axis.cross(p - pose.translation));
  }
  return sum;
}

// |p'| <= the sum of |q_j'| reach_j. Rounding: as in motionBound().
double Kinematics::speed(int body, const Eigen::Vector3d& point, Interval span) const {
  std::vector<BodyState> start(drives_.size());
  std::vector<BodyState> end(drives_.size());
  std::vector<JointStep> steps(drives_.size());
  place(span.lower, start.data());
  place(span.upper, end.data());
  measure(span, start.data(), end.data(), steps.data());
  const std::vector<int> chain = skeleton_.chainTo(body);
  const JointSpline::Range range = spline_.range(span);
  double sum = 0;
  forEachReach(chain, body, point, error(magnitude(point)), start.data(), end.data(), steps.data(),
               [&](int joint, double reach, double /*growth*/) {
                 const Drive& drive = drives_[joint];
                 sum += std::abs(drive.multiplier) * spline_.speed(drive.column, range) * reach;
               });
  return sum * (1 + 8 * kEps * static_cast<double>(chain.size() + 1));
}

}  // namespace fcl_curves::detail
