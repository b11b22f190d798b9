#pragma once

#include <optional>

#include <boost/container/static_vector.hpp>

#include "motion/kinematics.h"
#include "motion/robot_data.h"
#include "obstacle/primitive.h"

// All that moves in one search: one robot or two, as trees of bodies under the world.
//
// Body 0 is the world. A lone robot whose root is fixed there keeps its skeleton's numbers. Any
// other tree begins with two more joints for its root's motion, one that slides and one that
// pivots, so that one bound serves every chain, also from one tree to the other.

namespace fcl_curves::detail {

/// A robot's motion, and the pose in the world of the frame in which it moves.
struct Tree {
  explicit Tree(const RobotMotion& motion)
      : kinematics(Kinematics::of(motion)), robot(RobotData::of(motion.robot())) {}
  /// The pose is made rigid.
  Tree(const RobotMotion& motion, const fcl::Transform3d& X_WM);

  const Kinematics& kinematics;
  const RobotData& robot;
  std::optional<Placement> pose;
  int first_body = 0;  ///< The number of its skeleton's body 0 in the forest, which sets it.

  int bodyOf(std::size_t link) const { return first_body + robot.bodyOf(link); }

  /// A ball in the world that holds it at all times.
  Region region() const;
};

/// It refers to the motions. The arrays hold one element for each of its bodies.
class Forest {
 public:
  explicit Forest(const Tree& tree, const Tree* other = nullptr);

  const Tree& first() const { return trees_.front(); }
  /// Null if there is one tree only.
  const Tree* second() const { return trees_.size() > 1 ? &trees_.back() : nullptr; }

  std::size_t size() const { return size_; }

  /// A point amid the body's shapes.
  Eigen::Vector3d center(int body) const;

  /// At least the rounding error in the place of any shape's point, in the world or in another
  /// body's frame, together with that of its motion bound.
  double error() const { return error_; }

  bool turnsAt(double t) const;
  void place(Moment moment, BodyState* bodies) const;
  void measure(Moment from, Moment to, const BodyState* start, const BodyState* end,
               JointStep* steps) const;

  /// A moment strictly between the two, at which some motion is not smooth if there is one.
  std::optional<Moment> cut(Moment from, Moment to) const;

  /// As in Skeleton.
  void listChain(int from, int to, std::vector<int>& joints) const;

 private:
  const Tree& treeOf(int body) const {
    return body >= trees_.back().first_body - 1 ? trees_.back() : trees_.front();
  }
  double splitPoint(Interval span) const;

  boost::container::static_vector<Tree, 2> trees_;
  std::size_t size_ = 0;
  double error_ = 0;
};

}  // namespace fcl_curves::detail
