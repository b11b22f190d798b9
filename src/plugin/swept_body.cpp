#include "fcl_curves/swept_body.h"

#include <stdexcept>

#include "plugin/registration.h"
#include "query/body_query.h"
#include "query/bounding_box.h"

namespace fcl_curves {

SweptBody::SweptBody(RigidBody body, RigidMotion motion, const GeometryOptions& options)
    : body_(std::move(body)),
      motion_(std::move(motion)),
      robot_motion_(RobotMotion(body_.asRobot(), JointState()).withRoot(motion_)),
      options_(options) {
  if (options.register_with_fcl) detail::registerWithFcl();
}

// The box is left to be computed again, since another thread may be writing the original's.
// NOLINTNEXTLINE(bugprone-copy-constructor-init): for that reason.
SweptBody::SweptBody(const SweptBody& other)
    : fcl::CollisionGeometryd(),
      body_(other.body_),
      motion_(other.motion_),
      robot_motion_(other.robot_motion_),
      options_(other.options_) {
  user_data = other.user_data;
  cost_density = other.cost_density;
  threshold_occupied = other.threshold_occupied;
  threshold_free = other.threshold_free;
}

// FCL asks this just before it looks in its tables, where an empty entry would mean free space.
fcl::OBJECT_TYPE SweptBody::getObjectType() const {
  if (!detail::isRegistered()) {
    throw std::logic_error(
        "SweptBody: it was made with register_with_fcl = false, so FCL cannot see it; call "
        "fcl_curves::collide and fcl_curves::distance");
  }
  return fcl::OT_UNKNOWN;
}

// The box around the path, grown by the body's reach. The pads are those of CurveGeometry, but FCL
// places the ball's centre by the pose as it is, which may be 1% from the rigid one.
void SweptBody::computeLocalAABB() {
  box_once_.run([this] {
    const double reach = detail::reachOf(body_);
    const fcl::AABBd box = detail::boundingBox(*motion_.path(), reach / 2);
    const double far = detail::magnitude(box.min_.cwiseAbs().cwiseMax(box.max_.cwiseAbs()));
    const double pad = reach + 4e-12 * (far + reach);
    aabb_local.min_ = box.min_.array() - pad;
    aabb_local.max_ = box.max_.array() + pad;
    aabb_center = 0.5 * (box.min_ + box.max_);
    aabb_radius = 0.5 * (box.max_ - box.min_).norm() + 0.01 * aabb_center.norm() + pad;
  });
}

}  // namespace fcl_curves
