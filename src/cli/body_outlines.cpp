#include "cli/body_outlines.h"

#include <algorithm>

#include "cli/plot_parts.h"
#include "fcl_curves/point_cloud.h"
#include "fcl_curves/robot/queries.h"
#include "fcl_curves/swept_body.h"

namespace fcl_curves::cli {
namespace {

constexpr int kPosesOfAPath = 2000;
constexpr int kPosesOfATurn = 32;

const RigidMotion& motionOfPath(const Path& path) {
  return dynamic_cast<const SweptBody&>(*path.object->collisionGeometry()).motion();
}

fcl::Transform3d poseAt(const Path& path, double time, double turned) {
  return path.object->getTransform() * motionOfPath(path).pose(time, turned);
}

void addOutlines(const Body& body, const fcl::Transform3d& X_WB, const View& view,
                 std::vector<Outline>& outlines) {
  if (!body.corners.empty() && view.along == 2) {
    Outline& outline = outlines.emplace_back();
    for (const Eigen::Vector2d& corner : body.corners) {
      outline.emplace_back(X_WB * Eigen::Vector3d(corner.x(), corner.y(), body.heights.upper));
    }
    outline.push_back(outline.front());
    return;
  }
  for (const fcl::CollisionObjectd& shape : body.shape.shapes()) {
    outlines.push_back(
        PosedShape{shape.collisionGeometry().get(), X_WB * shape.getTransform()}.outline(view));
  }
}

}  // namespace

std::vector<Outline> outlinesAlong(const Path& path, Interval span, int most, const View& view) {
  std::vector<std::pair<double, double>> moments;
  for (int i = 0; i <= kPosesOfAPath; ++i) {
    moments.emplace_back(plot::timeAt(span, 1.0 * i / kPosesOfAPath), 1);
  }
  const std::vector<double> turns = motionOfPath(path).turnTimes();
  const int steps = turns.size() < 100 ? kPosesOfATurn : 1;
  for (const double time : turns) {
    if (time < span.lower || time > span.upper) continue;
    for (int i = 0; i <= steps; ++i) moments.emplace_back(time, 1.0 * i / steps);
  }
  std::sort(moments.begin(), moments.end());

  std::vector<fcl::Transform3d> poses;
  std::vector<double> ways{0};
  for (const auto& [time, turned] : moments) {
    poses.push_back(poseAt(path, time, turned));
    if (poses.size() == 1) continue;
    const fcl::Transform3d step = poses.end()[-2].inverse() * poses.back();
    ways.push_back(ways.back() + step.translation().norm() +
                   path.body->reach * Eigen::AngleAxisd(step.linear()).angle());
  }
  const double spacing = std::max(ways.back() / most, 0.4 * path.body->reach);
  std::vector<Outline> outlines;
  double next = 0;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    if (i > 0 && ways[i] <= next && i + 1 < poses.size()) continue;
    addOutlines(*path.body, poses[i], view, outlines);
    next = ways[i] + spacing;
  }
  return outlines;
}

std::vector<Outline> outlinesAt(const Path& path, double time, const Eigen::Vector3d& facing,
                                const View& view) {
  time = path.during({time, time}).lower;
  fcl::Transform3d best = poseAt(path, time, 1);
  if (!best.isApprox(poseAt(path, time, 0.5))) {
    const fcl::CollisionObjectd point(std::make_shared<PointCloud>(std::vector{facing}));
    const RobotMotion rest(path.body->shape.asRobot(), JointState());
    double least = HUGE_VAL;
    for (int i = 0; i <= 4 * kPosesOfATurn; ++i) {
      const fcl::Transform3d pose = poseAt(path, time, 0.25 * i / kPosesOfATurn);
      const double distance = closestApproach(rest.withRoot(RigidMotion::still(pose)), point).upper;
      if (distance >= least) continue;
      least = distance;
      best = pose;
    }
  }
  std::vector<Outline> outlines;
  addOutlines(*path.body, best, view, outlines);
  return outlines;
}

}  // namespace fcl_curves::cli
