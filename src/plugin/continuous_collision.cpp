#include "fcl_curves/continuous_collision.h"

#include <fcl/geometry/shape/sphere.h>
#include <fcl/math/motion/motion_base.h>
#include <fcl/narrowphase/continuous_collision_object.h>

#include "math/require.h"
#include "motion/fcl_motion.h"
#include "obstacle/stand_ins.h"
#include "plugin/borrowed_object.h"
#include "query/body_query.h"

// One of the two becomes a body. The other stays an obstacle, which a second moving frame carries.

namespace fcl_curves {
namespace detail {
namespace {

using MaybeTime = std::optional<double>;

struct Mover {
  const fcl::CollisionGeometryd& geometry;
  RigidMotion motion;
};

const fcl::CollisionGeometryd& movable(const fcl::CollisionGeometryd* geometry) {
  if (geometry == nullptr) refuse("continuousCollide", "a geometry is null");
  if (asCurve(geometry) != nullptr || asSweptBody(geometry) != nullptr) {
    refuse("continuousCollide", "a curve or a swept body cannot move as a whole");
  }
  return *geometry;
}

MaybeTime firstContact(std::vector<fcl::CollisionObjectd> shapes, const RigidMotion& motion,
                       const Mover& other) {
  if (shapes.empty()) return std::nullopt;
  static const RobotMotion bare_frame(Robot({Link{"frame", "", {}, {}}}), JointState());
  const RobotMotion body =
      RobotMotion(RigidBody(std::move(shapes)).asRobot(), JointState()).withRoot(motion);
  const RobotMotion frame = bare_frame.withRoot(other.motion);
  const Tree carrier(frame);
  const BorrowedObject object(other.geometry, fcl::Transform3d::Identity());
  const Obstacles obstacles(object);
  const RobotOptions options;
  const RobotQuery query(Forest(Tree(body), &carrier), {0, 1}, obstacles, options);
  const QueryOptions finest = query.withTolerance(0);
  RobotSearch::Scope scope{query.window(), finest.tolerance};
  scope.meshes_are_hollow = true;
  const FirstViolation first = askFirstViolation(RobotSearch(query, scope), 0, finest);
  return first.verdict == Verdict::kClear ? MaybeTime() : first.t;
}

MaybeTime firstContactOfShape(const Mover& shape, const Mover& other) {
  return firstContact({BorrowedObject(shape.geometry, fcl::Transform3d::Identity())}, shape.motion,
                      other);
}

bool keepsOrientation(const RigidMotion& motion) {
  const JointStep whole = FrameMotion::of(motion)->orientation().step({0, 0}, {1, 1});
  return whole.step + whole.detour < 1e-12;
}

// Planes that are not parallel meet somewhere, and those that turn count as such. Between parallel
// ones, any point of the first has the gap of all. That one is a half-space only if both are.
MaybeTime firstContactOfFlats(const Mover& first, const Boundary& own, const Mover& second,
                              const Boundary& other) {
  const Eigen::Vector3d n = first.motion.pose(0).linear() * own.normal;
  const Eigen::Vector3d m = second.motion.pose(0).linear() * other.normal;
  if (!(n.cross(m).norm() <= 16 * kEps) || (own.is_filled && n.dot(m) > 0) ||
      !keepsOrientation(first.motion) || !keepsOrientation(second.motion)) {
    return 0;
  }
  const fcl::CollisionObjectd point(std::make_shared<fcl::Sphered>(0),
                                    fcl::Transform3d(Eigen::Translation3d(own.point)));
  return firstContact({point}, first.motion, second);
}

// The body is the one that is quicker to prepare.
MaybeTime firstContact(const Mover& a, const Mover& b) {
  const std::optional<Boundary> a_flat = boundaryOf(a.geometry);
  const std::optional<Boundary> b_flat = boundaryOf(b.geometry);
  if (!a_flat && !isTree(a.geometry)) return firstContactOfShape(a, b);
  if (!b_flat && !isTree(b.geometry)) return firstContactOfShape(b, a);
  if (isMesh(a.geometry) &&
      !(isMesh(b.geometry) && b.geometry.aabb_radius < a.geometry.aabb_radius)) {
    return firstContactOfShape(a, b);
  }
  if (isMesh(b.geometry)) return firstContactOfShape(b, a);
  if (a_flat && b_flat) {
    return a_flat->is_filled ? firstContactOfFlats(b, *b_flat, a, *a_flat)
                             : firstContactOfFlats(a, *a_flat, b, *b_flat);
  }
  auto a_cells = cellsAsBoxes(a.geometry);
  auto b_cells = cellsAsBoxes(b.geometry);
  if (a_cells && !(b_cells && b_cells->size() < a_cells->size())) {
    return firstContact(std::move(*a_cells), a.motion, b);
  }
  if (b_cells) return firstContact(std::move(*b_cells), b.motion, a);
  refuse("continuousCollide",
         "a grid or a cloud needs a bounded shape, a mesh or an octree to meet");
}

double collideOverTime(const Mover& a, const Mover& b, fcl::ContinuousCollisionResultd& result) {
  const MaybeTime t = firstContact(a, b);
  result.is_collide = t.has_value();
  result.time_of_contact = t.value_or(1);
  if (t) {
    result.contact_tf1 = a.motion.pose(*t);
    result.contact_tf2 = b.motion.pose(*t);
  }
  return result.time_of_contact;
}

}  // namespace
}  // namespace detail

double continuousCollide(const fcl::CollisionGeometryd* o1, const fcl::MotionBase<double>* motion1,
                         const fcl::CollisionGeometryd* o2, const fcl::MotionBase<double>* motion2,
                         const fcl::ContinuousCollisionRequestd& /*request*/,
                         fcl::ContinuousCollisionResultd& result) {
  return detail::collideOverTime({detail::movable(o1), detail::fromFclMotion(motion1)},
                                 {detail::movable(o2), detail::fromFclMotion(motion2)}, result);
}

double continuousCollide(const fcl::CollisionGeometryd* o1, const fcl::Transform3d& tf1_beg,
                         const fcl::Transform3d& tf1_end, const fcl::CollisionGeometryd* o2,
                         const fcl::Transform3d& tf2_beg, const fcl::Transform3d& tf2_end,
                         const fcl::ContinuousCollisionRequestd& request,
                         fcl::ContinuousCollisionResultd& result) {
  const fcl::CCDMotionType type = request.ccd_motion_type;
  return detail::collideOverTime(
      {detail::movable(o1), detail::fromFclPoses(tf1_beg, tf1_end, type)},
      {detail::movable(o2), detail::fromFclPoses(tf2_beg, tf2_end, type)}, result);
}

double continuousCollide(const fcl::CollisionObjectd* o1, const fcl::Transform3d& tf1_end,
                         const fcl::CollisionObjectd* o2, const fcl::Transform3d& tf2_end,
                         const fcl::ContinuousCollisionRequestd& request,
                         fcl::ContinuousCollisionResultd& result) {
  if (o1 == nullptr || o2 == nullptr) detail::refuse("continuousCollide", "an object is null");
  return fcl_curves::continuousCollide(o1->collisionGeometry().get(), o1->getTransform(), tf1_end,
                                       o2->collisionGeometry().get(), o2->getTransform(), tf2_end,
                                       request, result);
}

double collide(const fcl::ContinuousCollisionObject<double>* o1,
               const fcl::ContinuousCollisionObject<double>* o2,
               const fcl::ContinuousCollisionRequestd& request,
               fcl::ContinuousCollisionResultd& result) {
  if (o1 == nullptr || o2 == nullptr) detail::refuse("continuousCollide", "an object is null");
  return fcl_curves::continuousCollide(o1->collisionGeometry().get(), o1->getMotion(),
                                       o2->collisionGeometry().get(), o2->getMotion(), request,
                                       result);
}

}  // namespace fcl_curves
