#include "fcl_curves/robot/motion.h"

#include <boost/container/small_vector.hpp>

#include "curve/domain.h"
#include "math/require.h"
#include "motion/kinematics.h"

namespace fcl_curves {
namespace {

using detail::BodyState;
using detail::Kinematics;

template <typename T>
using PerBody = boost::container::small_vector<T, 12>;

PerBody<BodyState> bodiesAt(const Kinematics& kinematics, double t) {
  PerBody<BodyState> bodies(kinematics.skeleton().bodies.size());
  kinematics.place(detail::inDomain(kinematics.spline().domain(), t), bodies.data());
  return bodies;
}

class LinkPoint final : public Curve {
 public:
  LinkPoint(std::shared_ptr<const Kinematics> kinematics, const detail::Skeleton::Mount& mount,
            const Eigen::Vector3d& p_LQ)
      : kinematics_(std::move(kinematics)),
        body_(mount.body),
        chain_(kinematics_->skeleton().chainTo(body_)),
        p_BQ_(mount.pose * p_LQ),
        error_(kinematics_->error(p_LQ.norm())) {}

  Interval domain() const override { return kinematics_->spline().domain(); }

  Eigen::Vector3d point(double t) const override {
    return bodiesAt(*kinematics_, t)[body_].pose * p_BQ_;
  }

  Eigen::Vector3d derivative(double t) const override {
    return kinematics_->velocity(body_, p_BQ_, detail::inDomain(domain(), t));
  }

  // 4 s (1 - s) bend <= sqrt(s (1 - s)) 2 bend, since s (1 - s) <= 1/4.
  Enclosure enclose(Interval span) const override {
    span = detail::inDomain(domain(), span);
    const PerBody<BodyState> start = bodiesAt(*kinematics_, span.lower);
    const PerBody<BodyState> end = bodiesAt(*kinematics_, span.upper);
    PerBody<detail::JointStep> steps(start.size());
    kinematics_->measure(span, start.data(), end.data(), steps.data());
    const detail::MotionBound deviation =
        kinematics_->motionBound(chain_, body_, p_BQ_, start.data(), end.data(), steps.data());
    return {start[body_].pose * p_BQ_, end[body_].pose * p_BQ_,
            Eigen::Vector3d::Constant(detail::square(2 * deviation.bend)).asDiagonal(), error_,
            deviation.detour};
  }

  double splitPoint(Interval span) const override {
    return kinematics_->spline().splitPoint(detail::inDomain(domain(), span));
  }

 private:
  double speedBound(Interval span) const override { return kinematics_->speed(body_, p_BQ_, span); }

  std::shared_ptr<const Kinematics> kinematics_;
  int body_;
  std::vector<int> chain_;
  Eigen::Vector3d p_BQ_;
  double error_;
};

}  // namespace

RobotMotion::RobotMotion(const Robot& robot, const JointTrajectory& trajectory,
                         const JointState& state)
    : kinematics_(std::make_shared<Kinematics>(robot, trajectory, state)) {}

RobotMotion::RobotMotion(const Robot& robot, const JointState& state)
    : RobotMotion(robot, JointTrajectory{{}, {JointTrajectory::Point()}}, state) {}

const Robot& RobotMotion::robot() const { return kinematics_->robot(); }

Interval RobotMotion::domain() const { return kinematics_->spline().domain(); }

JointState RobotMotion::state(double t) const {
  const detail::Skeleton& skeleton = kinematics_->skeleton();
  const PerBody<BodyState> bodies = bodiesAt(*kinematics_, t);
  JointState result;
  for (const std::string& name : skeleton.variables) {
    result[name] = bodies[skeleton.mounts[skeleton.jointIndex(name)].body].position;
  }
  return result;
}

fcl::Transform3d RobotMotion::linkPose(const std::string& link, double t) const {
  const detail::Skeleton& skeleton = kinematics_->skeleton();
  const detail::Skeleton::Mount& mount = skeleton.mounts[skeleton.linkIndex(link)];
  const detail::Placement X_WL = bodiesAt(*kinematics_, t)[mount.body].pose * mount.pose;
  fcl::Transform3d pose = fcl::Transform3d::Identity();
  pose.linear() = X_WL.rotation;
  pose.translation() = X_WL.translation;
  return pose;
}

std::shared_ptr<const Curve> RobotMotion::linkPoint(const std::string& link,
                                                    const Eigen::Vector3d& point) const {
  detail::requireFinite("RobotMotion", "the point", point);
  const detail::Skeleton& skeleton = kinematics_->skeleton();
  return std::make_shared<LinkPoint>(kinematics_, skeleton.mounts[skeleton.linkIndex(link)], point);
}

}  // namespace fcl_curves
