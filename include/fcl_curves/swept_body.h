#pragma once

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/rigid_body.h"
#include "fcl_curves/rigid_motion.h"
#include "fcl_curves/robot/motion.h"

namespace fcl_curves {

/// A moving body as FCL geometry: the volume that it sweeps.
///
/// An object that holds one goes wherever one with a CurveGeometry does: into fcl::collide,
/// fcl::distance and the managers, narrow_phase.h, queries.h, batch.h and vehicles.h. The object's
/// pose places the whole motion, and is made rigid first. Witness::point is on the body.
///
/// The depth of an overlap is not computed: a signed distance throws std::invalid_argument, and
/// fcl::collide gives one contact, of no depth. A pair with a curve or another swept body throws
/// too, except in vehicles.h, which compares them at equal times.
class SweptBody final : public fcl::CollisionGeometryd {
 public:
  /// Registers with FCL as CurveGeometry does.
  SweptBody(RigidBody body, RigidMotion motion, const GeometryOptions& options = {});

  SweptBody(const SweptBody& other);
  SweptBody& operator=(const SweptBody&) = delete;

  const RigidBody& body() const { return body_; }
  const RigidMotion& motion() const { return motion_; }
  const GeometryOptions& options() const { return options_; }

  /// The same motion for robot/queries.h, which compares it with a robot's at equal times.
  const RobotMotion& asRobotMotion() const { return robot_motion_; }

  /// OT_UNKNOWN, for which FCL keeps the arguments in the caller's order.
  fcl::OBJECT_TYPE getObjectType() const override;

  /// Computes the box once; threads may call it at the same time.
  void computeLocalAABB() override;

 private:
  RigidBody body_;
  RigidMotion motion_;
  RobotMotion robot_motion_;
  GeometryOptions options_;
  detail::Once box_once_;
};

}  // namespace fcl_curves
