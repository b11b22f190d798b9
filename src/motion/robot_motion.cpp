#include "fcl_curves/robot/motion.h"

#include <boost/container/small_vector.hpp>

#include "curve/domain.h"
#include "math/require.h"
#include "motion/forest.h"

namespace fcl_curves {
namespace {

using detail::BodyState;
using detail::Kinematics;

template <typename T>
using PerBody = boost::container::small_vector<T, 12>;

// By the skeleton's numbers. A turn on the spot at that time is done.
PerBody<BodyState> bodiesAt(const Kinematics& kinematics, double t) {
  t = detail::inDomain(kinematics.domain(), t);
  PerBody<BodyState> bodies(kinematics.skeleton().bodies.size());
  const detail::FrameMotion* const root = kinematics.root();
  kinematics.place(t, bodies.data(), root != nullptr ? root->pose({t, 1}) : detail::Placement());
  return bodies;
}

class LinkPoint final : public Curve {
 public:
  LinkPoint(RobotMotion motion, const detail::Skeleton::Mount& mount, const Eigen::Vector3d& p_LQ)
      : motion_(std::move(motion)),
        kinematics_(Kinematics::of(motion_)),
        forest_(detail::Tree(motion_)),
        body_(mount.body),
        p_BQ_(mount.pose * p_LQ),
        error_(kinematics_.worldError(p_LQ.norm(), 0)) {
    forest_.listChain(0, forest_.first().first_body + body_, chain_);
  }

  Interval domain() const override { return kinematics_.domain(); }

  Eigen::Vector3d point(double t) const override {
    return bodiesAt(kinematics_, t)[body_].pose * p_BQ_;
  }

  Eigen::Vector3d derivative(double t) const override {
    if (rootMoves()) return Curve::derivative(t);
    return bodiesAt(kinematics_, t)[0].pose.rotation *
           kinematics_.velocity(body_, p_BQ_, detail::inDomain(domain(), t));
  }

  // 4 s (1 - s) bend <= sqrt(s (1 - s)) 2 bend, since s (1 - s) <= 1/4.
  Enclosure enclose(Interval span) const override {
    span = detail::inDomain(domain(), span);
    PerBody<BodyState> start(forest_.size());
    PerBody<BodyState> end(forest_.size());
    PerBody<detail::JointStep> steps(forest_.size());
    forest_.place({span.lower}, start.data());
    forest_.place({span.upper}, end.data());
    forest_.measure({span.lower}, {span.upper}, start.data(), end.data(), steps.data());
    const int body = forest_.first().first_body + body_;
    const detail::MotionBound deviation =
        detail::motionBound(chain_, body, p_BQ_, error_, start.data(), end.data(), steps.data());
    return {start[body].pose * p_BQ_, end[body].pose * p_BQ_,
            Eigen::Vector3d::Constant(detail::square(2 * deviation.bend)).asDiagonal(), error_,
            deviation.detour};
  }

  double splitPoint(Interval span) const override {
    return kinematics_.splitPoint(detail::inDomain(domain(), span));
  }

 private:
  bool rootMoves() const {
    return kinematics_.root() != nullptr && kinematics_.root()->domain().width() > 0;
  }

  double speedBound(Interval span) const override {
    return rootMoves() ? Curve::speedBound(span) : kinematics_.speed(body_, p_BQ_, span);
  }

  RobotMotion motion_;
  const Kinematics& kinematics_;
  detail::Forest forest_;
  int body_;  // In the skeleton.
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

RobotMotion RobotMotion::withRoot(const RigidMotion& root) const {
  const auto kinematics = std::make_shared<Kinematics>(*kinematics_);
  kinematics->setRoot(root);
  RobotMotion moved = *this;
  moved.kinematics_ = kinematics;
  return moved;
}

const Robot& RobotMotion::robot() const { return kinematics_->robot(); }

Interval RobotMotion::domain() const { return kinematics_->domain(); }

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
  return detail::transformOf(bodiesAt(*kinematics_, t)[mount.body].pose * mount.pose);
}

std::shared_ptr<const Curve> RobotMotion::linkPoint(const std::string& link,
                                                    const Eigen::Vector3d& point) const {
  detail::requireFinite("RobotMotion", "the point", point);
  const detail::Skeleton& skeleton = kinematics_->skeleton();
  const detail::FrameMotion* const root = kinematics_->root();
  if (root != nullptr && !root->orientation().turnTimes().empty()) {
    detail::refuse("RobotMotion", "the root turns on the spot in no time at t = " +
                                      detail::toText(root->orientation().turnTimes()[0]) +
                                      ", so a link's point traces no curve");
  }
  return std::make_shared<LinkPoint>(*this, skeleton.mounts[skeleton.linkIndex(link)], point);
}

}  // namespace fcl_curves
