#include "cli/robot_base.h"

#include "fcl_curves/curves/waypoints.h"

namespace fcl_curves::cli {

RigidMotion driveBase(const io::detail::BasePath& path, double start, scene::PlanningScene& scene,
                      std::vector<std::string>& notes) {
  const std::optional<fcl::Transform3d> before = scene.state()->rootPose();
  const fcl::Transform3d X_BP = before.value_or(fcl::Transform3d::Identity()).inverse();
  std::vector<double> times;
  std::vector<Eigen::Vector3d> places;
  std::vector<Eigen::Quaterniond> orientations;
  const auto add = [&](double time, const fcl::Transform3d& X_BR) {
    times.push_back(start + time);
    places.emplace_back(X_BR.translation());
    orientations.emplace_back(X_BR.linear());
  };
  if (path.times[0] > 0 && before) {
    add(0, fcl::Transform3d::Identity());
    notes.emplace_back("the base's way from the state before to its first point is checked too");
  } else if (path.times[0] > 0) {
    notes.emplace_back("no state says where the base is before its first point, so it waits there");
  }
  for (std::size_t i = 0; i < path.times.size(); ++i) {
    scene::StateUpdate update;
    update.joint_poses = path.poses[i];
    update.joint_poses_frame = path.frame;
    scene.applyStart(update);
    add(path.times[i], X_BP * scene.state()->rootPose().value_or(fcl::Transform3d::Identity()));
  }
  constexpr double kStartTolerance = 0.01;
  if (before && places[0].norm() + Eigen::AngleAxisd(orientations[0]).angle() > kStartTolerance) {
    notes.emplace_back(
        "the base's first point differs from the state before; it has no time to get there, and "
        "that way is not checked");
  }
  notes.emplace_back(
      "the base moves along straight lines between its points, and turns the short way");
  return RigidMotion::withQuaternions(makePolyline(places, times), orientations, times);
}

}  // namespace fcl_curves::cli
