#include "motion/forest.h"

#include "motion/chain.h"

namespace fcl_curves::detail {

Tree::Tree(const RobotMotion& motion, const fcl::Transform3d& X_WM) : Tree(motion) {
  pose = rigidPlacement(X_WM);
}

Region Tree::region() const {
  Region ball{Eigen::Vector3d::Zero(), kinematics.length() + robot.reach};
  if (const FrameMotion* const root = kinematics.root()) {
    ball = {root->extent().center, ball.radius + root->extent().radius};
  }
  if (pose) {
    ball.radius += 8 * kEps * (magnitude(ball.center) + magnitude(pose->translation));
    ball.center = *pose * ball.center;
  }
  return ball;
}

// Rounding. Seen from another tree, an error in a tree's angles acts over the distance between the
// two as well.
Forest::Forest(const Tree& tree, const Tree* other) {
  trees_.push_back(tree);
  if (other != nullptr) trees_.push_back(*other);
  if (other == nullptr && !tree.pose && tree.kinematics.root() == nullptr) {
    size_ = tree.robot.skeleton.bodies.size();
    error_ = tree.kinematics.error(tree.robot.reach);
    return;
  }
  double apart = 0;
  if (other != nullptr) {
    const Region a = tree.region();
    const Region b = other->region();
    apart = (a.center - b.center).norm() + a.radius + b.radius;
  }
  size_ = 1;
  for (Tree& own : trees_) {
    own.first_body = static_cast<int>(size_) + 1;
    size_ += 1 + own.robot.skeleton.bodies.size();
    error_ += own.kinematics.worldError(own.robot.reach + apart,
                                        own.pose ? magnitude(own.pose->translation) : 0);
  }
}

Eigen::Vector3d Forest::center(int body) const {
  const Tree& tree = treeOf(body);
  return body < tree.first_body ? Eigen::Vector3d::Zero()
                                : tree.robot.centers[body - tree.first_body];
}

bool Forest::turnsAt(double t) const {
  return std::any_of(trees_.begin(), trees_.end(), [t](const Tree& tree) {
    return tree.kinematics.root() != nullptr && tree.kinematics.root()->turnsAt(t);
  });
}

void Forest::place(Moment moment, BodyState* bodies) const {
  for (const Tree& tree : trees_) {
    const FrameMotion* const root = tree.kinematics.root();
    Placement X_WR = root != nullptr ? root->pose(moment) : Placement();
    if (tree.pose) X_WR = *tree.pose * X_WR;
    tree.kinematics.place(moment.t, bodies + tree.first_body, X_WR);
  }
}

void Forest::measure(Moment from, Moment to, const BodyState* start, const BodyState* end,
                     JointStep* steps) const {
  for (const Tree& tree : trees_) {
    const int first = tree.first_body;
    tree.kinematics.measure({from.t, to.t}, start + first, end + first, steps + first);
    if (const FrameMotion* const root = tree.kinematics.root()) {
      root->measure(from, to, steps[first - 1], steps[first]);
    }
  }
}

// A turn on the spot at either end is cut off first, since no shorter span of time gets rid of it.
std::optional<Moment> Forest::cut(Moment from, Moment to) const {
  if (from.t == to.t) {
    const double middle = 0.5 * (from.turned + to.turned);
    if (from.turned < middle && middle < to.turned && turnsAt(to.t)) return Moment{to.t, middle};
    return std::nullopt;
  }
  if (from.turned < 1 && turnsAt(from.t)) return Moment{from.t, 1};
  if (to.turned > 0 && turnsAt(to.t)) return Moment{to.t, 0};
  const double t = splitPoint({from.t, to.t});
  if (from.t < t && t < to.t) return Moment{t, 0};
  return std::nullopt;
}

double Forest::splitPoint(Interval span) const {
  const double cut = first().kinematics.splitPoint(span);
  return cut != span.middle() || second() == nullptr ? cut : second()->kinematics.splitPoint(span);
}

void Forest::listChain(int from, int to, std::vector<int>& joints) const {
  listChainBy(from, to, joints, [this](int body) {
    const Tree& tree = treeOf(body);
    const int own = body - tree.first_body;
    if (own > 0) return tree.first_body + tree.robot.skeleton.bodies[own].parent;
    return own == 0 ? body - 1 : 0;
  });
}

}  // namespace fcl_curves::detail
