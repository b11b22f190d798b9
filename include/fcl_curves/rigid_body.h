#pragma once

#include <memory>
#include <vector>

#include "fcl_curves/robot/model.h"

namespace fcl_curves {

/// Shapes that move as one, prepared once for any number of motions. A body is immutable, so
/// threads share it freely, and copies are cheap.
class RigidBody {
 public:
  /// Takes what a Link does: bounded shapes and triangle meshes, posed in the body's frame. A mesh
  /// is solid where it is closed. Their geometry must not change once a body holds it. Throws
  /// std::invalid_argument for no shapes, and for those that Robot refuses.
  explicit RigidBody(std::vector<fcl::CollisionObjectd> shapes);

  /// One shape or mesh, whose frame is the body's.
  explicit RigidBody(const std::shared_ptr<fcl::CollisionGeometryd>& shape);

  /// The solid between two heights over a polygon, which may be concave. The heights may be equal.
  /// The corners go around it in either sense, and the first may be repeated at the end. Throws
  /// std::invalid_argument for an outline that crosses or touches itself, has no area or more than
  /// 1,000 corners, for heights out of order, and for a number that is not finite.
  static RigidBody footprint(const std::vector<Eigen::Vector2d>& corners, Interval heights = {});

  /// For a footprint, its convex pieces.
  const std::vector<fcl::CollisionObjectd>& shapes() const { return robot_.links()[0].shapes; }

  /// The body as a robot of one link, which is named "body".
  const Robot& asRobot() const { return robot_; }

 private:
  Robot robot_;
};

}  // namespace fcl_curves
